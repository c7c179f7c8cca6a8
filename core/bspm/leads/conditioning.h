#pragma once

#include "bspm/leads/bad_leads.h"
#include "bspm/leads/ventricles.h"
#include "study/recording.h"

namespace atrialab {

/// The classifier looks at 4 s at a time, at 500 Hz.
inline constexpr Timeline windowClock{.rateHz = 500};
inline constexpr Index windowSamples = 2000;
inline constexpr double windowSeconds = 4;

/// A stretch of leads with only the atrium's activity left, at the window's rate and at any gain.
struct AtrialLeads {
    Frames leads;                                 ///< [sample, lead], without the bad ones.
    std::vector<std::optional<LeadFault>> faults; ///< For each lead as it was given.
    CancelledVentricles ventricles;
    double bandwidthHz = 0; ///< As far as the rate that they were recorded at tells.
};

/// Drops bad leads, resamples to `sampleCount` samples, and removes baseline, mains and QRST.
AtrialLeads conditionLeads(const Frames& recorded, double rateHz,
                           Index sampleCount = windowSamples);

/// Windows that cover the recording, the last overlapping its neighbour. Refuses one that is too
/// short.
std::vector<Span> windowsOf(const Recording& recording);

/// [sample, channel]
Frames samplesOf(const Recording& recording, Span samples);

} // namespace atrialab
