#include "study/recording.h"

namespace atrialab {

Signal Channel::usableSamples() const {
    Signal usable = samples;
    for (const Exclusion& exclusion : exclusions)
        usable.segment(exclusion.samples.first, exclusion.samples.size()).fill(notMeasured);
    return usable;
}

} // namespace atrialab
