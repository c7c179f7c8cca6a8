#include "jobs/impute.h"

#include "base/version.h"
#include "geometry/geodesics.h"
#include "geometry/remesh.h"
#include "mapping/baselines.h"

namespace atrialab {
namespace {

FittedMethod fitMethod(const Scene& scene, const HeldOut& heldOut, const ImputeSettings& settings,
                       const Progress& progress) {
    switch (settings.method) {
    case MethodName::Kriging:
        return {krigingMethod(scene),
                {{"length_mm", fmt::format("{:.1f}", scene.valueCovariance.lengthMm)},
                 {"nugget", fmt::format("{:.3f}", scene.valueCovariance.nugget)}}};
    case MethodName::Template:
        return {templateMethod(scene)};
    case MethodName::Constant:
        return {constantMethod(scene)};
    default:
        return fitFibMap(settings.model.empty() ? shippedFibMapPath() : settings.model, scene,
                         heldOut, settings.fineTuning, progress);
    }
}

SurfaceMap imputeRecording(const Recording& recording, const Mesh& wall,
                           const ImputeSettings& settings, const Progress& progress) {
    progress(0, "Conditioning the signals");
    const Activations activations = extractActivations(recording);
    progress(0.03, "Remeshing");
    const Mesh graph = coarsen(wall, settings.nodes);
    Observations observations = observe(activations, recording, graph);
    requireEnoughData(observations);

    SurfaceMap map = imputeScene({graph, unfold(graph), std::move(observations)}, settings,
                                 progress.part(0.06, 1));
    map.chamber = recording.chamber;
    map.unit = activations.unit;
    map.sourceOrigin = recording.origin;
    map.provenance["recording"] = recording.name;
    if (const SignalType type = recording.channels[activations.stretches.front().channel].type;
        type != SignalType::Potential)
        map.provenance["recomposed_from"] = nameOf(type);
    return map;
}

} // namespace

SurfaceMap imputeScene(const Scene& scene, const ImputeSettings& settings,
                       const Progress& progress) {
    const HeldOut heldOut(scene, Random(settings.fineTuning.seed));
    const FittedMethod fitted = fitMethod(scene, heldOut, settings, progress.part(0, 0.8));
    SurfaceMap map = reconstruct(scene, fitted.method, heldOut, progress.part(0.8, 1));
    map.name = nameOf(settings.method);
    map.provenance = fitted.provenance;
    map.provenance.insert({{"version", programVersion()},
                           {"method", map.name},
                           {"nodes", std::to_string(scene.graph.vertexCount())},
                           {"seed", std::to_string(settings.fineTuning.seed)}});
    return map;
}

SurfaceMap imputeStudy(const Study& study, const ImputeSettings& settings,
                       const Progress& progress) {
    if (study.recordings.empty() && settings.recording.empty()) {
        const SurfaceMap* measured = findNamed(study.maps, "measured");
        if (measured == nullptr)
            throw Error("the study has no recording to impute from");
        return imputeRecording(asRecording(*measured), measured->mesh, settings, progress);
    }
    const Recording& recording = settings.recording.empty()
                                     ? study.recordings.front()
                                     : named(study.recordings, settings.recording, "recording");
    if (recording.chamber.empty())
        throw Error("the recording '{}' has no electrode positions", recording.name);
    return imputeRecording(recording, named(study.meshes, recording.chamber, "mesh"), settings,
                           progress);
}

} // namespace atrialab
