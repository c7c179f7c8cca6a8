#include "rating/building/traits.h"

#include "base/statistics.h"
#include "ecg/beats/beats.h"
#include "ecg/beats/rhythm.h"
#include "ecg/quality_set/damage.h"
#include "forest/scores.h"
#include "signal/deflections.h"
#include "signal/filters.h"

namespace atrialab::rating {
namespace {

float logSize(double size) {
    return static_cast<float>(std::log(size));
}

/// The logarithms of the rate and of how much the intervals vary.
std::array<float, 2> rhythmTraits(BeatTimes times) {
    for (double& time : times)
        time *= ecgRateHz;
    if (times.size() < 4)
        return {logSize(static_cast<double>(times.size() + 1) / 4), 0};
    return {logSize(static_cast<double>(times.size()) / 4),
            logSize(rhythmOf(times).variability + 0.03)};
}

Screening screenedEcg(const Frames& millivolts) {
    const Frames leads = independentLeads(millivolts);
    const auto found = findRepeatedBeat(leads);
    if (hasDeadStretch(millivolts))
        return {{}, "a dead stretch"};
    if (!found)
        return {{}, "fewer than four beats"};
    const Beats beats = found->wholeBeats();
    const Frames rest = leads - tiledBeats(*found, found->beats);
    const Frames slow =
        eachLead(rest, [](const Signal& lead) { return lowPass(lead, ecgRateHz, 3); });
    const double noiseMv = std::sqrt((rest - slow).cwiseAbs2().mean());
    const EcgRhythm rhythm = rhythmOf(timesOf(beats));
    const std::vector<bool> early = findEarlyBeats(beats);
    const auto ectopic = std::ranges::count(beats, true, &Beat::unusual) +
                         (rhythm.irregular ? 0 : std::count(early.begin(), early.end(), true));
    const double heightMv =
        (found->beat.colwise().maxCoeff() - found->beat.colwise().minCoeff()).mean();
    Signal traits(6);
    traits << logSize(rhythm.beatsPerMinute()), logSize(rhythm.variability + 0.03),
        logSize(static_cast<double>(ectopic) + 0.2), logSize(noiseMv + 0.004),
        logSize(slow.cwiseAbs().maxCoeff() + 0.05), logSize(heightMv + 0.1);
    return {traits, noiseMv > 0.2 * heightMv ? "noise that hides the waves" : ""};
}

Screening screenedStrip(const Signal& strip) {
    constexpr double leastCrest = 5.5; // Noise alone has 4.2.
    const Signal withoutHum = removeMains(strip, stripRateHz);
    const Signal sharp = highPass(withoutHum, stripRateHz, 20).cwiseAbs();
    const double humShare = (strip - withoutHum).squaredNorm() /
                            (highPass(strip, stripRateHz, 20).squaredNorm() + 1e-12);
    const double crest = quantile(sharp, 0.995) / (median(sharp) + 1e-4);
    const auto [rate, variability] =
        rhythmTraits(deflectionTimesS(withoutHum, {stripRateHz}, SignalType::Bipolar));
    Signal traits(4);
    traits << rate, variability, -logSize(std::min(crest, 200.0) + 1), logSize(humShare + 0.02);
    return {traits, humShare > 0.4       ? "mains hum"
                    : crest < leastCrest ? "no deflection above the noise"
                                         : ""};
}

} // namespace

std::vector<Trait> traitsOfKind(ItemKind kind) {
    if (kind == ItemKind::Ecg)
        return {{"heart rate", 0.15}, {"irregularity", 0.5}, {"number of ectopic beats", 0.9},
                {"noise", 0.4},       {"wander", 0.7},       {"height", 0.8}};
    if (kind == ItemKind::Electrogram)
        return {{"rate of deflections", 0.2}, {"irregularity", 0.7}, {"noise", 0.5}, {"hum", 1}};
    return {};
}

Screening screened(ItemKind kind, const Tracing& tracing) {
    if (hasCounterparts(kind))
        return {};
    Screening found =
        kind == ItemKind::Ecg ? screenedEcg(tracing.values) : screenedStrip(tracing.values.col(0));
    const std::vector<Trait> traits = traitsOfKind(kind);
    for (Index trait = 0; trait < found.traits.size(); ++trait)
        found.traits[trait] /= static_cast<float>(traits[trait].tolerance);
    return found;
}

std::vector<std::string> separationWarnings(ItemKind kind, const BySide<Frames>& traits) {
    std::vector<std::string> warnings;
    const auto real = static_cast<double>(traits.real.rows());
    const auto synthetic = static_cast<double>(traits.synthetic.rows());
    // Mann and Whitney's, if the sides are alike.
    const double deviation = std::sqrt((real + synthetic + 1) / (12 * real * synthetic));
    for (Index trait = 0; trait < traits.real.cols(); ++trait) {
        std::vector<RankedExample> ranked;
        for (const Side side : bothSides)
            for (const float value : traits[side].col(trait))
                ranked.push_back({side == Side::Real, value});
        const double auc = areaUnder(rocCurve(ranked));
        if (std::abs(auc - 0.5) > std::max(0.15, 1.9 * deviation))
            warnings.push_back(
                fmt::format("The {} alone tells the sides apart (AUC {:.2f}): it is higher in the "
                            "{} tracings. Add sources that overlap in it.",
                            traitsOfKind(kind).at(trait).words, std::max(auc, 1 - auc),
                            sideName(kind, auc > 0.5 ? Side::Real : Side::Synthetic)));
    }
    return warnings;
}

} // namespace atrialab::rating
