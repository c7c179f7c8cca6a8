#pragma once

#include "bspm/body_surface.h"

namespace atrialab {

/// The study that `simulateStudy` makes, and the same patient's body surface.
std::pair<Study, BodySurface> simulateStudyWithVest(const PatientSettings& patient,
                                                    const VestSettings& vest,
                                                    const Progress& progress);

} // namespace atrialab
