#pragma once

#include "simulate/patient.h"

namespace atrialab {

/// A heart as any torso sees it.
struct HeartSources {
    static constexpr double rateHz = 500;

    Frames atrium;       ///< [sample, multipole]
    Signal ventricles;   ///< QRS complexes of unit height and their T waves.
    double radiusMm = 0; ///< Of a ball around the atrium's centre that holds nearly all its wall.
};

struct VirtualHeart {
    Study study; ///< As `simulatePatient` makes it.
    HeartSources sources;
};

VirtualHeart simulateHeart(const PatientSettings& settings, const Progress& progress = {});

} // namespace atrialab
