#include "ecg/synthesis/stages.h"

#include "base/parallel.h"

namespace atrialab {
namespace {

constexpr Index sizeRow = beatSampleCount;
constexpr float usualLogSize = -2;  // 0.14 mV
constexpr float usualLogLevel = -4; // 0.02 mV
constexpr float sizeWeight = 2;     // So that diffusion settles sizes as early as large waves.
constexpr float peakKnee = 3;
constexpr double mostMisfit = 0.6;

Frames compressedPeaks(const Frames& values) {
    return values.unaryExpr([](float value) { return peakKnee * std::asinh(value / peakKnee); });
}

Frames expandedPeaks(const Frames& values) {
    return values.unaryExpr(
        [](float value) { return peakKnee * std::sinh(std::clamp(value / peakKnee, -4.F, 4.F)); });
}

Frames sketchOf(const Frames& beat, const Frames& levels) {
    const Eigen::RowVectorXf powers = beat.cwiseAbs2().colwise().mean();
    const Eigen::RowVectorXf sizes = (0.75F * powers.array() + 0.25F * powers.mean()).sqrt();
    Frames sketch(sketchRowCount, independentLeadCount);
    sketch.topRows(beatSampleCount) = beat * sizes.cwiseInverse().asDiagonal();
    sketch.row(sizeRow) = sizeWeight * (sizes.array().log() - usualLogSize);
    sketch.bottomRows(noiseBandCount) = levels.array() - usualLogLevel;
    return sketch;
}

Frames levelsIn(const Frames& sketch) {
    return sketch.bottomRows(noiseBandCount).array() + usualLogLevel;
}

Frames repeatedBeatOf(const EcgParts& parts) {
    const Eigen::RowVectorXf sizes =
        (parts.sketch.row(sizeRow).array() / sizeWeight + usualLogSize).exp();
    const Frames beat = parts.sketch.topRows(beatSampleCount) * sizes.asDiagonal();
    return tiledBeats(trimmedBeat(beat, parts.rhythm.interval), parts.times);
}

} // namespace

Signal EcgParts::labels(EcgStage stage) const {
    Signal values = Signal::Zero(stage == EcgStage::Beat ? beatLabelCount : traceLabelCount);
    const auto slowness = static_cast<float>(4 * std::log(rhythm.interval / 83));
    values[static_cast<Index>(diagnosis)] = 1;
    values.segment<4>(ecgClassCount) << (rhythm.irregular ? 1.F : 0.F), slowness,
        slowness * slowness / 3, static_cast<float>(std::log(rhythm.variability / 0.02) / 2);
    if (stage == EcgStage::Trace)
        values.tail(traceLabelCount - beatLabelCount) =
            sketch.bottomRows(1 + noiseBandCount).reshaped() / 2;
    return values;
}

void EcgParts::limitWander() {
    constexpr std::array mostLevels{1.5F, 0.5F};
    for (Index row = sizeRow + 1; const float most : mostLevels) {
        sketch.row(row) = sketch.row(row).cwiseMin(most - usualLogLevel);
        ++row;
    }
}

void EcgParts::addGuide() {
    constexpr float usualChange = 0.05F; // Of a QRS, with breathing.
    guide = compressedPeaks(usualChange * whitenedBy(levelsIn(sketch), repeatedBeatOf(*this)));
}

Frames EcgParts::millivolts() const {
    constexpr float mostMv = 16;
    const Frames eight = repeatedBeatOf(*this) + colouredBy(levelsIn(sketch), expandedPeaks(trace));
    // The augmented leads hold halves of I and II, so those take even steps.
    const auto stepsPerMv = static_cast<float>(ecgStepsPerMv);
    Frames steps = stepsPerMv * eight.array().min(mostMv).max(-mostMv);
    steps.leftCols(2) = 2 * (steps.leftCols(2).array() / 2).round();
    steps = steps.array().round();
    return withDerivedLeads(steps) / stepsPerMv;
}

std::optional<EcgParts> partsOf(const Ecg& ecg) {
    const Frames leads = independentLeads(ecg.millivolts);
    const auto found = ecg.diagnosis ? findRepeatedBeat(leads) : std::nullopt;
    if (!found || !(found->worstMisfit < mostMisfit))
        return std::nullopt;
    EcgParts parts{*ecg.diagnosis, rhythmOf(found->wholeTimes(), ecg.fibrillating), found->times,
                   sketchOf(found->beat, Frames::Zero(noiseBandCount, independentLeadCount))};
    const Frames rest = leads - repeatedBeatOf(parts);
    const Frames levels = noiseLevelsOf(rest, found->times);
    parts.sketch = sketchOf(found->beat, levels);
    parts.trace = compressedPeaks(whitenedBy(levels, rest));
    return parts;
}

std::vector<EcgParts> partsOf(const std::vector<Ecg>& ecgs) {
    std::vector<std::optional<EcgParts>> each(ecgs.size());
    parallelFor(std::ssize(ecgs), [&](Index index) { each[index] = partsOf(ecgs[index]); });
    std::vector<EcgParts> parts;
    for (std::optional<EcgParts>& one : each)
        if (one)
            parts.push_back(std::move(*one));
    return parts;
}

} // namespace atrialab
