#include "learn/fibmap/fibmap.h"

#include "io/shipped_models.h"
#include "learn/fibmap/network.h"
#include "learn/optimiser.h"

namespace atrialab {
namespace {

/// In windows about as long as training's: over longer ones the recurrent state drifts.
Prediction predictInWindows(const Weights& weights, const Graph& graph,
                            const InputFeatures& classical, Span frames, Index frameCount) {
    constexpr Index windowFrames = 32;
    constexpr Index runUp = 4;
    const torch::NoGradGuard inference;
    std::vector<torch::Tensor> windows;
    std::vector<torch::Tensor> states;
    for (Index first = frames.first; first < frames.end; first += windowFrames) {
        const Span window = overlap({first, first + windowFrames}, frames);
        const Span wider = overlap({window.first - runUp, window.end + runUp}, {0, frameCount});
        const NetworkOutput output = runNetwork(weights, graph, classical, wider);
        windows.push_back(output.quantiles.narrow(2, window.first - wider.first, window.size()));
        states.push_back(output.states.narrow(0, window.first - wider.first, window.size()));
    }
    const auto levels = torch::cat(windows, 2).transpose(1, 2).unbind(0);
    return {toFrames(levels[0]), toFrames(levels[1]), toFrames(levels[2]),
            toFrames(torch::cat(states))};
}

Method networkMethod(const Weights& weights, const Graph& graph, const ReconstructionInput& input) {
    return [weights, graph, &input](const Visits& visible) -> Predictor {
        const auto classical = std::make_shared<const InputFeatures>(input, visible);
        return [weights, graph, classical, &input](Span frames) {
            return predictInWindows(weights, graph, *classical, frames,
                                    input.observations.frameCount);
        };
    };
}

double fineTuningRate(const std::string& name) {
    // With faster shared weights, some patients' maps get worse again in the later steps.
    return isPatientEmbedding(name) ? 0.03 : 6e-4;
}

} // namespace

FittedMethod fitFibMap(const Path& modelPath, const ReconstructionInput& input,
                       const HeldOut& heldOut, const FineTuning& settings,
                       const Progress& progress) {
    constexpr Index stepsPerLook = 24;
    constexpr Index patienceSteps = 2 * stepsPerLook;
    constexpr Index trialsPerStep = 4;
    const Graph graph(settings.graph ? input.graph : Mesh{.vertices = input.graph.vertices});
    Weights weights =
        onDevice(withPatientEmbeddings(readModel(modelPath, untrainedFibMap(0)).weights,
                                       input.observations.nodeCount),
                 settings.device);
    Weights averaged = copyOf(weights);
    const auto heldOutLoss = [&] {
        return scoreOn(heldOut.stopping, networkMethod(averaged, graph, input)).pinballLoss;
    };

    progress(0, "Fine-tuning");
    Weights best = copyOf(weights);
    double bestLoss = settings.mostSteps > 0 ? heldOutLoss() : 0;
    Index bestStep = 0;
    Optimiser optimiser(weights);
    for (Index step = 1; step <= std::min(settings.mostSteps, bestStep + patienceSteps); ++step) {
        const auto lossOf = [&](Index example) {
            Random random(settings.seed, step * trialsPerStep + example);
            const HoldOutWindow trial =
                drawHoldOutWindow(input, heldOut.split.fitting, heldOut.split.fitting, random);
            return pinballLoss(
                runNetwork(weights, graph, InputFeatures(input, trial.visible), trial.frames)
                    .quantiles,
                trial.hidden);
        };
        optimiser.step(weights, trialsPerStep, lossOf, fineTuningRate);
        follow(averaged, weights);
        progress(static_cast<double>(step) / static_cast<double>(settings.mostSteps),
                 "Fine-tuning");
        if (step % stepsPerLook != 0 && step != settings.mostSteps)
            continue;
        if (const double loss = heldOutLoss(); loss < bestLoss) {
            best = copyOf(averaged);
            bestLoss = loss;
            bestStep = step;
        }
    }
    return {networkMethod(best, graph, input), tuningProvenance(modelPath, settings, bestStep),
            embeddingOf(best, InputFeatures(input, input.observations.all()))};
}

Provenance tuningProvenance(const Path& modelPath, const FineTuning& settings, Index stepsKept) {
    return {{"model", fingerprintOf(modelPath)},
            {"fine_tuning_steps_allowed", std::to_string(settings.mostSteps)},
            {"fine_tuning_steps_kept", std::to_string(stepsKept)}};
}

Path shippedFibMapPath() {
    return shippedModel("fibmap.h5");
}

} // namespace atrialab
