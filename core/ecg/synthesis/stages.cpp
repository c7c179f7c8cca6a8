#include "ecg/synthesis/stages.h"

#include "base/parallel.h"
#include "ecg/synthesis/texture.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

constexpr Index sizeRow = beatSampleCount;
constexpr Index levelRow = sizeRow + 1;
constexpr Index offsetRow = levelRow + noiseBandCount;
constexpr Index swingRow = offsetRow + 1;
constexpr Index couplingRow = swingRow + swingRowCount;
constexpr Index sketchRowCount = 128;

constexpr Index rhythmLabelEnd = ecgClassCount + 4;
constexpr Index patientLabelCount = statementCount + 5;

constexpr float usualLogSize = -2;  // 0.14 mV
constexpr float usualLogLevel = -4; // 0.02 mV
constexpr float usualOffsetMv = 0.004F;
constexpr float usualSwing = 0.03F;
constexpr float sizeWeight = 2; // So that diffusion settles sizes as early as large waves.
constexpr float couplingWeight = 2;
constexpr float peakKnee = 3;
constexpr double mostMisfit = 0.8;

/// Like the values up to `knee`, and like their logarithms beyond it.
Frames compressed(const Frames& values, float knee) {
    return values.unaryExpr([=](float value) { return std::asinh(value / knee); });
}

Frames expanded(const Frames& values, float knee) {
    return values.unaryExpr(
        [=](float value) { return knee * std::sinh(std::clamp(value, -4.F, 4.F)); });
}

void putBeat(Frames& sketch, const Frames& beat) {
    const Eigen::RowVectorXf powers = beat.cwiseAbs2().colwise().mean();
    const Eigen::RowVectorXf sizes =
        (0.75F * powers.array() + 0.25F * powers.mean() + 1e-8F).sqrt();
    sketch.topRows(beatSampleCount) = beat * sizes.cwiseInverse().asDiagonal();
    sketch.row(sizeRow) = sizeWeight * (sizes.array().log() - usualLogSize);
}

Frames beatIn(const Frames& sketch) {
    const Eigen::RowVectorXf sizes =
        (sketch.row(sizeRow).array() / sizeWeight + usualLogSize).exp();
    return sketch.topRows(beatSampleCount) * sizes.asDiagonal();
}

void putColour(Frames& sketch, const NoiseColour& colour) {
    sketch.middleRows(levelRow, noiseBandCount) = colour.levels.array() - usualLogLevel;
    Eigen::Map<Signal>(sketch.row(couplingRow).data(), couplingCount) =
        couplingWeight * colour.couplings;
}

NoiseColour colourIn(const Frames& sketch, const Signal& recorder) {
    return {sketch.middleRows(levelRow, noiseBandCount).array() + usualLogLevel,
            Eigen::Map<const Signal>(sketch.row(couplingRow).data(), couplingCount) /
                couplingWeight,
            recorder};
}

BeatShapes shapesOf(const EcgParts& parts) {
    const double interval = parts.profile.rhythm.interval;
    const Frames& other = parts.otherSketch.size() > 0 ? parts.otherSketch : parts.sketch;
    return {trimmedBeat(beatIn(parts.sketch), interval), trimmedBeat(beatIn(other), interval),
            expanded(parts.sketch.middleRows(swingRow, swingRowCount), usualSwing)};
}

Frames repeatedBeatsOf(const EcgParts& parts) {
    return bandLimited(tiledBeats(shapesOf(parts), parts.profile.beats), 44);
}

Frames restOf(const EcgParts& parts, const Signal& recorder) {
    return centredLeads(
        colouredBy(colourIn(parts.sketch, recorder), expanded(parts.trace / peakKnee, peakKnee)));
}

Frames traceOf(const NoiseColour& colour, const Frames& rest) {
    return peakKnee * compressed(whitenedBy(colour, rest), peakKnee);
}

/// All but the noise's colour. `trace` holds what is left, in mV.
std::optional<EcgParts> beatPartsOf(const Ecg& ecg) {
    const Frames leads = independentLeads(ecg.millivolts);
    const auto found =
        ecg.diagnosis || ecg.statements.any() ? findRepeatedBeat(leads) : std::nullopt;
    if (!found || !(found->worstMisfit < mostMisfit))
        return std::nullopt;
    EcgParts parts{profileOf(ecg, found->beats),
                   Frames::Zero(sketchRowCount, independentLeadCount)};
    parts.sketch.row(offsetRow) =
        compressed(leads.colwise().mean(), usualOffsetMv).cwiseMax(-3).cwiseMin(3);
    parts.sketch.middleRows(swingRow, swingRowCount) = compressed(found->swings, usualSwing);
    if (std::ranges::any_of(found->beats, &Beat::unusual)) {
        parts.otherSketch = parts.sketch;
        putBeat(parts.otherSketch, found->unusual);
    }
    putBeat(parts.sketch, found->beat);
    parts.trace = centredLeads(leads - repeatedBeatsOf(parts));
    return parts;
}

/// The augmented leads hold halves of I and II, so those take even steps. Passing on some of each
/// error keeps the coarser steps from showing as noise at half the rate.
void roundToEvenSteps(Frames& steps, Index lead) {
    float error = 0;
    for (float& value : steps.col(lead)) {
        const float wanted = value + 0.55F * error;
        value = 2 * std::round(wanted / 2);
        error = value - wanted;
    }
}

Signal joinedLabels(const std::vector<Signal>& parts) {
    Signal all;
    for (const Signal& part : parts) {
        all.conservativeResize(all.size() + part.size());
        all.tail(part.size()) = part;
    }
    return all;
}

Signal patientLabels(const EcgProfile& profile) {
    Signal values = Signal::Zero(patientLabelCount);
    for (std::size_t statement = 0; statement < statementCount; ++statement)
        values[static_cast<Index>(statement)] = profile.statements[statement] ? 1 : 0;
    // Breathing swings smoothly from beat to beat, and noise does not.
    const Beats beats = beatsWithinRecord(profile.beats);
    float smoothness = 0;
    for (std::size_t next = 1; next < beats.size(); ++next)
        smoothness +=
            beats[next].swings[0] * beats[next - 1].swings[0] / static_cast<float>(beats.size());
    const auto age = static_cast<float>((profile.ageYears.value_or(62) - 62) / 18);
    values.tail<5>() << age, age * age / 3,
        profile.sex ? (profile.sex == Sex::Male ? 0.7F : -0.7F) : 0.F, smoothness,
        std::ranges::any_of(beats, &Beat::unusual) ? 1.F : 0.F;
    return values;
}

} // namespace

StageShape shapeOf(EcgStage stage, bool firstArchitecture) {
    const Index rows = firstArchitecture ? offsetRow : sketchRowCount;
    const Index shared = rhythmLabelEnd + (firstArchitecture ? 0 : patientLabelCount);
    if (stage == EcgStage::Beat)
        return {rows, shared + (firstArchitecture ? 0 : 1 + independentLeadCount)};
    return {ecgSampleCount, shared + (rows - sizeRow) * independentLeadCount};
}

std::array<Span, 2> diagnosisLabels() {
    return {Span{0, ecgClassCount}, Span{rhythmLabelEnd, rhythmLabelEnd + statementCount}};
}

Signal EcgParts::labels(EcgStage stage) const {
    Signal first = Signal::Zero(rhythmLabelEnd);
    for (const EcgClass diagnosis : profile.classes)
        first[static_cast<Index>(diagnosis)] = 1;
    const EcgRhythm& rhythm = profile.rhythm;
    const auto slowness = static_cast<float>(4 * std::log(rhythm.interval / 83));
    first.tail<4>() << (rhythm.irregular ? 1.F : 0.F), slowness, slowness * slowness / 3,
        static_cast<float>(std::log(rhythm.variability / 0.02) / 2);
    if (stage == EcgStage::Trace)
        return joinedLabels({first, sketch.middleRows(sizeRow, offsetRow - sizeRow).reshaped() / 2,
                             patientLabels(profile),
                             sketch.bottomRows(sketchRowCount - offsetRow).reshaped() / 4});
    Signal usual = Signal::Zero(1 + independentLeadCount);
    if (isUnusual)
        usual << 2, otherSketch.row(sizeRow).transpose() / 2;
    return joinedLabels({first, patientLabels(profile), usual});
}

void EcgParts::limitWander() {
    constexpr std::array mostLevels{1.5F, 0.5F};
    for (Index row = levelRow; const float most : mostLevels) {
        sketch.row(row) = sketch.row(row).cwiseMin(most - usualLogLevel);
        ++row;
    }
}

void EcgParts::addGuide(const Signal& recorder) {
    constexpr float usualChange = 0.05F; // Of a QRS, with breathing.
    guide = traceOf(colourIn(sketch, recorder), usualChange * repeatedBeatsOf(*this));
}

void EcgParts::settleTrace(const Signal& recorder, Random& random) {
    for (Frames* each : {&sketch, &otherSketch})
        if (each->size() > 0)
            putBeat(*each, withoutDrawingErrors(beatIn(*each)));
    // Drawn couplings, and the leads' levels of wander, lie nearer to their mean than real ones.
    for (auto levels : sketch.middleRows(levelRow, 2).rowwise())
        levels.array() += 0.2F * (levels.array() - levels.mean());
    limitWander();
    sketch.bottomRows(sketchRowCount - couplingRow) *= 1.18F;
    Frames rest = withUnevenNoise(restOf(*this, recorder), profile, random);
    for (int round = 0; round < 2; ++round) {
        trace = traceOf(noiseColourOf(rest, timesOf(profile.beats), recorder), rest);
        rest = restOf(*this, recorder);
    }
    rest = followingSwings(rest, shapesOf(*this), profile.beats);
    trace = traceOf(colourIn(sketch, recorder), asFilteredWith(rest, repeatedBeatsOf(*this)));
}

void EcgParts::replaceAtrialWaves(const Frames& waves, const Signal& recorder) {
    const Frames calmer = eachLead(restOf(*this, recorder), [](const Signal& lead) -> Signal {
        return lead - 0.7F * highPass(lowPass(lead, ecgRateHz, 12), ecgRateHz, 2.5);
    });
    trace = traceOf(colourIn(sketch, recorder), calmer + waves);
}

Frames EcgParts::millivolts(const Signal& recorder) const {
    constexpr float mostMv = 16;
    Frames eight = repeatedBeatsOf(*this) + bandLimited(restOf(*this, recorder), 48);
    eight.rowwise() += expanded(sketch.row(offsetRow), usualOffsetMv).row(0);
    const auto stepsPerMv = static_cast<float>(ecgStepsPerMv);
    Frames steps = stepsPerMv * eight.array().min(mostMv).max(-mostMv);
    roundToEvenSteps(steps, 0);
    roundToEvenSteps(steps, 1);
    steps = steps.array().round();
    return withDerivedLeads(steps) / stepsPerMv;
}

TrainingParts partsOf(const std::vector<Ecg>& ecgs, const std::vector<Ecg>& rare) {
    constexpr std::size_t enoughForRecorder = 500;
    std::vector<std::optional<EcgParts>> each(ecgs.size() + rare.size());
    parallelFor(std::ssize(each), [&](Index index) {
        const bool typical = index < std::ssize(ecgs);
        each[index] = beatPartsOf(typical ? ecgs[index] : rare[index - std::ssize(ecgs)]);
        if (each[index])
            each[index]->profile.typical = typical;
    });
    TrainingParts all;
    std::vector<Frames> rests;
    for (std::optional<EcgParts>& one : each) {
        if (one && rests.size() < enoughForRecorder)
            rests.push_back(one->trace);
        if (one)
            all.examples.push_back(std::move(*one));
    }
    all.recorder = rests.empty() ? NoiseColour().recorder : recorderSpectrumOf(rests);
    parallelFor(std::ssize(all.examples), [&](Index index) {
        EcgParts& parts = all.examples[index];
        const NoiseColour colour =
            noiseColourOf(parts.trace, timesOf(parts.profile.beats), all.recorder);
        putColour(parts.sketch, colour);
        if (parts.otherSketch.size() > 0)
            putColour(parts.otherSketch, colour);
        parts.trace = traceOf(colour, parts.trace);
    });
    return all;
}

} // namespace atrialab
