#include "cohort/evaluation.h"

#include "base/statistics.h"

namespace atrialab {

MapScore scoreMap(const SurfaceMap& map, const Frames& truth, const Frames& measured) {
    Mean error;
    Mean inside;
    for (Index cell = 0; cell < truth.size(); ++cell) {
        if (!std::isnan(measured(cell)))
            continue;
        error.add(std::abs(truth(cell) - map.values(cell)));
        inside.add(map.lower(cell) <= truth(cell) && truth(cell) <= map.upper(cell) ? 1 : 0);
    }
    return {error.value(), inside.value()};
}

} // namespace atrialab
