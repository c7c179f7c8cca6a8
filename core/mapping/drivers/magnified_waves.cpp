#include "mapping/drivers/magnified_waves.h"

#include "mapping/phase/preparation.h"

namespace atrialab {

Stays magnified(Stays stays, double scale) {
    for (Stay& stay : stays) {
        stay.position /= scale;
        stay.cycleS /= scale;
        for (double& timeS : stay.timesS)
            timeS /= scale;
    }
    return stays;
}

MagnifiedWaves::MagnifiedWaves(const MapSources& sources)
    : scale(lengthScaleOf(sources.map->mesh)), mesh(sources.map->mesh),
      stays(magnified(staysOf(sources), scale)) {
    for (Vec3& vertex : mesh.vertices)
        vertex /= scale;
}

} // namespace atrialab
