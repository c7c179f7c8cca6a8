#pragma once

#include "study/mesh.h"

// Rings, reaches and rates are set for a human heart. These adapt them to a smaller preparation.

namespace atrialab {

/// What lengths are multiplied by: 1 from an area of 40 × 40 mm upwards, and 0.175 for 7 × 7 mm.
double lengthScaleOf(const Mesh& wall);

/// The fastest rhythm to look for: 15 Hz in a human heart, and up to 45 Hz in a small one.
double fastestRhythmHzOf(const Mesh& wall);

} // namespace atrialab
