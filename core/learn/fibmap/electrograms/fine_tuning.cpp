#include "learn/fibmap/electrograms/fine_tuning.h"

#include "base/parallel.h"
#include "learn/fibmap/electrograms/wave_network.h"
#include "learn/optimiser.h"

#include <set>

namespace atrialab {
namespace {

/// A few of the candidates' channels, hidden for a second.
class HiddenChannels {
public:
    HiddenChannels(const TracedRecording& recording, const std::vector<const Dwell*>& candidates,
                   Random random) {
        constexpr Index stepCount = 20;
        constexpr Index contextSteps = 25;
        const Dwell& first = *random.pick(candidates);
        const Index middle =
            (first.frames.first + random.below(first.frames.size())) / Queries::framesPerStep;
        const Index firstStep = std::max<Index>(0, middle - stepCount / 2);
        const Index frame = Queries::framesPerStep * middle;
        std::vector<const Dwell*> hidden{&first};
        std::set<Index> channels{first.trace->channel};
        const auto recordingNow = std::ranges::count_if(
            recording.dwells, [&](const Dwell& dwell) { return dwell.frames.contains(frame); });
        const Index wanted = std::min<Index>(16, recordingNow / 5);
        for (const Dwell* dwell : random.shuffled(candidates))
            if (std::ssize(hidden) < wanted && dwell->frames.contains(frame) &&
                channels.insert(dwell->trace->channel).second)
                hidden.push_back(dwell);
        std::vector<Dwell> visible;
        std::ranges::copy_if(
            recording.dwells, std::back_inserter(visible),
            [&](const Dwell& dwell) { return !channels.contains(dwell.trace->channel); });
        const ElectrodeGraph graph(visible, {std::max<Index>(0, firstStep - contextSteps),
                                             firstStep + stepCount + contextSteps});
        queries_.emplace(std::ssize(hidden), stepCount);
        targets_.emplace(queries_->points.rows(), Queries::framesPerStep);
        for (Index point = 0; point < std::ssize(hidden); ++point) {
            queries_->describe(point, hidden[point]->place, graph, firstStep);
            aimAt(*hidden[point], point, firstStep);
        }
    }

    torch::Tensor loss(const Weights& weights) const {
        const PhaseEstimates phase = runWaveNetwork(weights, *queries_).phase;
        return (distanceFrom(*targets_, phase.real, phase.imaginary) * toTensor(targets_->weight))
                   .sum() /
               std::max(1.0F, targets_->weight.sum());
    }

private:
    void aimAt(const Dwell& dwell, Index point, Index firstStep) {
        constexpr Index perStep = Queries::framesPerStep;
        const Span frames = overlap(
            dwell.frames, {perStep * firstStep, perStep * (firstStep + queries_->stepCount)});
        for (Index frame = frames.first; frame < frames.end; ++frame) {
            const Index row = (frame / perStep - firstStep) * queries_->pointCount + point;
            if (!(queries_->nearestMm[row] < networkReachMm))
                continue;
            targets_->set(row, frame % perStep, phaseRead(*dwell.trace, frame));
            targets_->weight(row, frame % perStep) /=
                1 + std::pow(dwell.trace->errorMs[dwell.trace->rowOf(frame)] / 8, 2.0F);
        }
    }

    std::optional<Queries> queries_;
    std::optional<PhaseTargets> targets_;
};

} // namespace

TunedWeights fineTuneWaves(const Weights& shared, const TracedRecording& recording,
                           const FineTuning& settings, const Progress& progress) {
    constexpr Index stepsPerLook = 24;
    constexpr Index examplesPerStep = 4;
    const Index channelCount = 1 + std::ranges::max(recording.dwells, {}, [](const Dwell& dwell) {
                                       return dwell.trace->channel;
                                   }).trace->channel;
    Weights weights = copyOf(onDevice(withOwnEmbeddings(shared, channelCount), settings.device));
    const std::vector<int> ranks = Random(settings.seed).permutation(channelCount);
    std::vector<const Dwell*> fitting;
    std::vector<const Dwell*> stopping;
    for (const Dwell& dwell : recording.dwells)
        (ranks[dwell.trace->channel] % 5 == 0 ? stopping : fitting).push_back(&dwell);
    TunedWeights best{onDevice(shared, settings.device)};
    if (settings.mostSteps == 0 || fitting.empty() || stopping.empty())
        return best;

    std::vector<std::optional<HiddenChannels>> looks(24);
    Weights averaged = copyOf(weights);
    const auto heldOutLoss = [&] {
        Eigen::ArrayXd losses(looks.size());
        parallelFor(losses.size(), [&](Index look) {
            const torch::NoGradGuard inference;
            if (!looks[look])
                looks[look].emplace(recording, stopping, Random(settings.seed + 1, look));
            losses[look] = looks[look]->loss(averaged).item<double>();
        });
        return losses.mean();
    };
    // A smaller gain mostly comes from fitting the encoder's own errors.
    double bestLoss = 0.97 * heldOutLoss();
    Optimiser optimiser(weights);
    const auto rateOf = [](const std::string& name) {
        return name == "embedding.patient" ? 0.02 : name == "embedding.channels" ? 0.005 : 1e-4;
    };
    for (Index step = 1; step <= std::min(settings.mostSteps, best.stepsKept + 2 * stepsPerLook);
         ++step) {
        std::vector<std::optional<HiddenChannels>> examples(examplesPerStep);
        const auto lossOf = [&](Index example) {
            return examples[example]
                .emplace(recording, fitting,
                         Random(settings.seed, step * examplesPerStep + example))
                .loss(weights);
        };
        optimiser.step(weights, examplesPerStep, lossOf, rateOf);
        follow(averaged, weights);
        progress(static_cast<double>(step) / static_cast<double>(settings.mostSteps),
                 "Fine-tuning");
        if (step % stepsPerLook != 0 && step != settings.mostSteps)
            continue;
        if (const double loss = heldOutLoss(); loss < bestLoss) {
            best = {copyOf(averaged), step};
            bestLoss = loss;
        }
    }
    return best;
}

} // namespace atrialab
