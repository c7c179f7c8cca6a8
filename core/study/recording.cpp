#include "study/recording.h"

#include "base/fingerprint.h"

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

std::string identityOf(const Recording& recording) {
    const std::string parts = fmt::format("{} {} {}", recording.name, recording.timeline.rateHz,
                                          recording.timeline.startS);
    std::uint64_t hash = fnv1a(parts);
    for (const Channel& channel : recording.channels)
        hash = fnv1a(channel.samples, hash);
    return fmt::format("{:016x}", hash);
}

} // namespace atrialab
