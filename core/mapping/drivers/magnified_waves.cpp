#include "mapping/drivers/magnified_waves.h"

#include "mapping/phase/preparation.h"

namespace atrialab {

MagnifiedWaves::MagnifiedWaves(const MapSources& sources)
    : scale(lengthScaleOf(sources.map->mesh)), mesh(sources.map->mesh), stays(staysOf(sources)) {
    for (Vec3& vertex : mesh.vertices)
        vertex /= scale;
    for (Stay& stay : stays) {
        stay.position /= scale;
        stay.cycleS /= scale;
        for (double& timeS : stay.timesS)
            timeS /= scale;
    }
}

} // namespace atrialab
