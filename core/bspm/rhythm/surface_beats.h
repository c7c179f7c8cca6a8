#pragma once

#include "ecg/beats/qrs_times.h"

namespace atrialab {

/// A stretch of any leads on the skin, reduced to what the rhythm shows in.
struct SurfaceBeats {
    Frames leads; ///< [sample, lead] at 100 Hz, at most twelve, without wander; empty if too few
                  ///< are good.
    Beats beats;
    /// False for leads that hold the atrium alone, whose `beats` are P waves or nothing at all.
    bool areVentricular = false;
};

/// Of [sample, lead] as it was recorded.
SurfaceBeats findSurfaceBeats(const Frames& recorded, double rateHz);

/// Stretches of about ten seconds that cover the recording.
std::vector<Span> stretchesOf(const Recording& recording);

/// [sample, lead] less the mean QRST complex of each beat's shape, and less what of each QRS is
/// only a change in size or time. A P wave stays.
Frames withoutQrst(Frames leads, double rateHz, const Beats& beats);

/// For each sample at 100 Hz, 0 within a QRS complex and at the ends, where one may be cut off,
/// and 1 elsewhere.
Signal outsideQrs(const Beats& beats, Index sampleCount);

} // namespace atrialab
