#include "study/recording.h"

#include <algorithm>

namespace atrialab {

Signal Channel::usableSamples() const {
    Signal usable = samples;
    for (const Exclusion& exclusion : exclusions)
        usable.segment(exclusion.samples.first, exclusion.samples.size()).fill(notMeasured);
    return usable;
}

bool Channel::isExcluded(Index sample) const {
    return std::ranges::any_of(exclusions, [&](const Exclusion& exclusion) {
        return exclusion.samples.first <= sample && sample < exclusion.samples.end;
    });
}

} // namespace atrialab
