#include "learn/fibmap/electrograms/mapping.h"

#include "geometry/geodesics.h"
#include "io/shipped_models.h"
#include "learn/fibmap/electrograms/estimator.h"
#include "learn/fibmap/electrograms/fine_tuning.h"
#include "learn/fibmap/electrograms/model.h"

namespace atrialab {
namespace {

/// Frames before the first and after the last measurement are left out.
Span trimToMeasurements(std::vector<PhaseTrace>& traces) {
    Span all = traces.front().frames;
    for (const PhaseTrace& trace : traces)
        all = {std::min(all.first, trace.frames.first), std::max(all.end, trace.frames.end)};
    for (PhaseTrace& trace : traces)
        trace.frames = {trace.frames.first - all.first, trace.frames.end - all.first};
    return all;
}

} // namespace

bool readsElectrograms(const Path& modelPath) {
    return architectureOf(modelPath) == electrogramArchitecture;
}

Path shippedElectrogramModelPath() {
    return shippedModel("fibmap-electrograms.h5");
}

SurfaceMap mapElectrograms(const Path& modelPath, const Recording& recording, const Mesh& graph,
                           const FineTuning& settings, bool doubtfulPositions,
                           const Progress& progress) {
    const ElectrogramModel model(modelPath);
    progress(0, "Reading the electrograms");
    std::vector<PhaseTrace> traces =
        encode(onDevice(model.encoder, settings.device), conditionElectrograms(recording));
    if (traces.empty())
        throw Error("no channel has an uninterrupted signal of a tenth of a second; check the "
                    "sampling rate too");
    const Span frames = trimToMeasurements(traces);
    Timeline timeline = Electrograms().timeline;
    timeline.startS = recording.timeline.startS + timeline.secondsIn(frames.first);
    TracedRecording traced{graph, wallPointsOf(graph, unfold(graph)), timeline, frames.size()};
    traced.dwells = findDwells(traces, timeline, recording, graph, traced.nodes);
    requireEnoughData(traced);

    // Checked before fine-tuning, which has seen nearly every channel.
    progress(0.08, "Checking on hidden electrodes");
    const CrossCheck check(traced.dwells, waveEstimator(onDevice(model.waves, settings.device)),
                           traced.frameCount);
    const double tunedBy = settings.mostSteps > 0 ? 0.75 : 0.2;
    const TunedWeights tuned =
        fineTuneWaves(model.waves, traced, settings, progress.part(0.12, tunedBy));
    Frames traits;
    SurfaceMap map = mapWholeWall(traced, waveEstimator(tuned.weights), check, doubtfulPositions,
                                  traits, progress.part(tunedBy, 1));
    map.activations = activationsIn(traces, timeline);
    map.embedding = waveEmbeddingOf(tuned.weights, traits);
    map.provenance = tuningProvenance(modelPath, settings, tuned.stepsKept);
    return map;
}

std::vector<DetectedActivation> detectActivations(const Path& modelPath,
                                                  const Recording& recording) {
    const Electrograms electrograms = conditionElectrograms(recording);
    return activationsIn(encode(ElectrogramModel(modelPath).encoder, electrograms),
                         electrograms.timeline);
}

} // namespace atrialab
