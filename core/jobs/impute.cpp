#include "jobs/impute.h"

#include "base/version.h"
#include "geometry/geodesics.h"
#include "geometry/remesh.h"
#include "mapping/methods/baselines.h"
#include "mapping/validation/blend.h"

#include <sys/resource.h>
#include <unistd.h>

namespace atrialab {
namespace {

FittedMethod fitMethod(const ReconstructionInput& input, const HeldOut& heldOut,
                       const ImputeSettings& settings, const Progress& progress) {
    switch (settings.method) {
    case MethodName::Kriging:
        return {krigingMethod(input),
                {{"length_mm", fmt::format("{:.1f}", input.valueCovariance.lengthMm)},
                 {"nugget", fmt::format("{:.3f}", input.valueCovariance.nugget)}}};
    case MethodName::Template:
        return {templateMethod(input)};
    case MethodName::Constant:
        return {constantMethod(input)};
    case MethodName::LowRank:
        return {lowRankMethod(input)};
    default:
        return fitFibMap(settings.model.empty() ? shippedFibMapPath() : settings.model, input,
                         heldOut, settings.fineTuning, progress);
    }
}

/// Even nodes, one of them right under each fixed electrode unless there are too many for that.
Mesh graphFor(const Recording& recording, const Mesh& wall, Index nodeCount) {
    if (wall.vertexCount() <= nodeCount)
        return wall;
    std::vector<Vec3> sites;
    for (const Channel& channel : recording.channels)
        if (const auto& positions = channel.onWall.positions();
            positions.size() == 1 && positions[0].allFinite())
            sites.push_back(positions[0]);
    Mesh graph = remesh(wall, nodeCount);
    if (3 * std::ssize(sites) <= nodeCount)
        pinVertices(graph, sites);
    return graph;
}

/// The map is allocated last, after minutes of work.
void requireRoomForMap(double seconds, Index nodeCount) {
    constexpr double bytesPerNodeSecond = 1600; // Four arrays of floats, at about 100 Hz.
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &limit);
    const double memory = std::min(static_cast<double>(limit.rlim_cur),
                                   static_cast<double>(sysconf(_SC_PHYS_PAGES) * getpagesize()));
    if (const double bytes = bytesPerNodeSecond * seconds * static_cast<double>(nodeCount);
        bytes > memory)
        throw Error("a map of {:.0f} s on {} nodes needs {:.1f} GB, and there are {:.1f} GB of "
                    "memory; use fewer --nodes or a shorter recording",
                    seconds, nodeCount, bytes / 1e9, memory / 1e9);
}

ObservedRecording observeRecording(Recording recording, const Mesh& wall,
                                   const ImputeSettings& settings, const Progress& progress) {
    for (const std::string& name : settings.excludedChannels)
        named(recording.channels, name, "channel");
    std::erase_if(recording.channels, [&](const Channel& channel) {
        return std::ranges::count(settings.excludedChannels, channel.name) > 0;
    });
    requireRoomForMap(recording.durationS(), std::min<Index>(settings.nodes, wall.vertexCount()));
    progress(0, "Conditioning the signals");
    const ActivationWaveforms activations = extractWaveforms(recording);
    progress(0.5, "Remeshing");
    const Mesh graph = graphFor(recording, wall, settings.nodes);
    Observations observations = observe(activations, recording, graph);
    requireEnoughData(observations);

    SurfaceMap description{.chamber = recording.chamber,
                           .unit = activations.unit,
                           .sourceOrigin = recording.origin,
                           .provenance = {{"recording", recording.name}}};
    if (const SignalType type = recording.channels[activations.stretches.front().channel].type;
        type != SignalType::Potential)
        description.provenance["recomposed_from"] = nameOf(type);
    if (!settings.excludedChannels.empty())
        description.provenance["excluded_channels"] =
            fmt::to_string(fmt::join(settings.excludedChannels, ", "));
    return {{graph, unfold(graph), std::move(observations)}, description};
}

} // namespace

SurfaceMap imputeInput(const ReconstructionInput& input, const ImputeSettings& settings,
                       const Progress& progress) {
    const HeldOut heldOut(input, Random(settings.fineTuning.seed));
    const FittedMethod fitted = fitMethod(input, heldOut, settings, progress.part(0, 0.8));
    const Blend blend = settings.method == MethodName::FibMap
                            ? leanOnBaselines(input, fitted.method, heldOut.stopping)
                            : Blend{fitted.method};
    SurfaceMap map = reconstruct(input, blend.method, heldOut, progress.part(0.8, 1));
    map.name = nameOf(settings.method);
    map.provenance = fitted.provenance;
    map.embedding = fitted.embedding;
    map.provenance.insert({{"version", programVersion()},
                           {"method", map.name},
                           {"nodes", std::to_string(input.graph.vertexCount())},
                           {"seed", std::to_string(settings.fineTuning.seed)}});
    for (const auto& [baseline, share] : blend.baselineShares) {
        map.provenance[fmt::format("{}_share", baseline)] = fmt::to_string(share);
        map.selfCheck += fmt::format(
            " The {} baseline makes up {:.0f}% of it, as that beat the network alone here.",
            baseline, 100 * share);
    }
    return map;
}

ObservedRecording observeStudy(const Study& study, const ImputeSettings& settings,
                               const Progress& progress) {
    if (study.recordings.empty() && settings.recording.empty()) {
        const SurfaceMap* measured = findNamed(study.maps, "measured");
        if (measured == nullptr)
            throw Error("the study has no recording to impute from");
        return observeRecording(asRecording(*measured), measured->mesh, settings, progress);
    }
    const Recording& recording = settings.recording.empty()
                                     ? study.recordings.front()
                                     : named(study.recordings, settings.recording, "recording");
    if (recording.chamber.empty())
        throw Error("the recording '{}' has no electrode positions", recording.name);
    return observeRecording(recording, named(study.meshes, recording.chamber, "mesh"), settings,
                            progress);
}

SurfaceMap imputeStudy(const Study& study, const ImputeSettings& settings,
                       const Progress& progress) {
    auto [input, description] = observeStudy(study, settings, progress.part(0, 0.06));
    SurfaceMap map = imputeInput(input, settings, progress.part(0.06, 1));
    map.chamber = description.chamber;
    map.unit = description.unit;
    map.sourceOrigin = description.sourceOrigin;
    map.provenance.merge(description.provenance);
    return map;
}

} // namespace atrialab
