#include "mapping/phase/preparation.h"

#include "geometry/measures.h"
#include "signal/cycle.h"

namespace atrialab {

double lengthScaleOf(const Mesh& wall) {
    constexpr double smallestHumanSideMm = 40;
    const double areaMm2 = surfaceAreaMm2(wall);
    return areaMm2 > 0 ? std::min(1.0, std::sqrt(areaMm2) / smallestHumanSideMm) : 1;
}

double fastestRhythmHzOf(const Mesh& wall) {
    constexpr double belowMainsHz = 45;
    return std::min(belowMainsHz, fastestHumanCycleHz / lengthScaleOf(wall));
}

} // namespace atrialab
