#pragma once

#include "simulate/patient.h"

namespace atrialab {

/// A heart as any torso sees it.
struct HeartSources {
    static constexpr double rateHz = 500;

    Frames atrium;     ///< [sample, multipole], of both atria.
    Signal ventricles; ///< QRS complexes of unit height and their T waves.
    double radiusMm =
        0; ///< Of a ball around the left atrium's centre that holds nearly all its wall.
    Frames rightAtrium; ///< Its part of `atrium`; empty beside an anatomy that was not generated.
    /// [sample, wave] of a real ECG, in place of `ventricles`.
    Frames realVentricles;
};

struct VirtualHeart {
    Study study; ///< As `simulatePatient` makes it.
    HeartSources sources;
};

VirtualHeart simulateHeart(const PatientSettings& settings, const Progress& progress = {});

} // namespace atrialab
