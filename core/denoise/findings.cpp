#include "denoise/findings.h"

#include <span>

namespace atrialab {

ApdFlag MapBeat::flagOf(int percent) const {
    if (edit == BeatEdit::Rejected)
        return ApdFlag::Rejected;
    if (edit == BeatEdit::Corrected && percent == 90)
        return ApdFlag::None;
    if (!likeMap)
        return ApdFlag::NotMap;
    if (filledMs > 0)
        return ApdFlag::Filled;
    const Duration& duration = measures.durations.at(percent);
    if (std::isnan(duration.ms))
        return ApdFlag::NotReached;
    return duration.marginMs <= widestTrustedMarginMs ? ApdFlag::None : ApdFlag::Uncertain;
}

std::span<const MapBeat> Findings::beatsOf(Index channel) const {
    const auto first = std::ranges::lower_bound(beats, channel, {}, &MapBeat::channel);
    return {first, std::ranges::upper_bound(beats, channel, {}, &MapBeat::channel)};
}

std::vector<int> apdLevelsOf(std::span<const MapBeat> beats) {
    const ApdLevels usual = usualApdLevels();
    std::vector<int> levels(usual.begin(), usual.end());
    if (!beats.empty())
        for (const auto& [percent, duration] : beats.front().measures.durations)
            if (!usual.contains(percent))
                levels.push_back(percent);
    return levels;
}

double diastolicIntervalMs(std::span<const MapBeat> beats, std::size_t index) {
    if (index == 0 || beats[index - 1].channel != beats[index].channel ||
        beats[index - 1].flagOf(90) != ApdFlag::None)
        return notMeasured;
    return beats[index].cycleMs - beats[index - 1].measures.apdMs(90);
}

} // namespace atrialab
