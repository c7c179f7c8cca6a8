#pragma once

#include "bspm/body_surface.h"
#include "bspm/rhythm/atrial_activity.h"
#include "study/field.h"

// What there is to see of body-surface leads, besides their traces.

namespace atrialab {

/// Of one window's atrial activity, in decibels below the highest value.
struct WindowPictures {
    double binHz = 1;
    Signal spectrumDb; ///< The mean over the leads; empty if none is good.

    // Empty for less than a window. Bands and modulations rise.
    std::vector<double> bandsHz;
    std::vector<double> modulationsHz;
    Frames firstOrderDb;  ///< [band, frame]
    Frames secondOrderDb; ///< [band, modulation]; NaN where there is no such route.
};

WindowPictures picturesOf(const Recording& leads, Span samples, Index componentCount);

/// The leads spread over the torso that their electrodes lie on, as an imputed map. The vest's own
/// leads without positions get those of the first standard torso. Empty if there is no torso.
std::optional<SurfaceMap> interpolateSkin(Recording& leads, const std::vector<Mesh>& meshes);

/// The amplitude, dominant frequency and organisation of each stretch, spread over that torso in
/// the same way.
std::vector<Field> atrialFieldsOn(const std::shared_ptr<const Mesh>& torso, const Recording& leads,
                                  const AtrialActivity& atrium);

} // namespace atrialab
