#include "jobs/impute.h"

#include "base/version.h"
#include "geometry/geodesics.h"
#include "geometry/remesh.h"
#include "io/study/study_edits.h"
#include "jobs/impute_procedure.h"
#include "learn/fibmap/electrograms/mapping.h"
#include "mapping/conditioning/artefacts.h"
#include "mapping/conditioning/clean_signals.h"
#include "mapping/conditioning/wall_fit.h"
#include "mapping/methods/methods.h"
#include "mapping/validation/blend.h"
#include "mapping/validation/dropped_points.h"
#include "platform/memory.h"
#include "study/stretch.h"

namespace atrialab {
namespace {

constexpr double lowestRateHz = 240; // Slower samples do not resolve a deflection.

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
void requireRoomForMap(double seconds, Index nodeCount, int floatArrays) {
    const double bytesPerNodeSecond = 400.0 * floatArrays; // At about 100 Hz.
    const double memory = usableMemoryBytes();
    if (const double bytes = bytesPerNodeSecond * seconds * static_cast<double>(nodeCount);
        bytes > memory)
        throw Error("a map of {:.0f} s on {} nodes needs {:.1f} GB, and there are {:.1f} GB of "
                    "memory; use fewer --nodes or a shorter recording",
                    seconds, nodeCount, bytes / 1e9, memory / 1e9);
}

FineTuning fineTuningOf(const ImputeSettings& settings) {
    return {settings.fineTuningSteps, settings.seed, settings.device, settings.graph};
}

SignalType usualTypeOf(const Recording& recording) {
    std::map<SignalType, int> counts{{SignalType::Potential, 0}};
    for (const Channel& channel : recording.channels)
        if (!channel.onWall.empty() && channel.hasUsableSamples())
            ++counts[channel.type];
    return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })
        ->first;
}

/// Weights for raw electrograms, if the method and the case call for them.
std::optional<Path> electrogramModelFor(const MappingCase& mapped, const ImputeSettings& settings) {
    const bool readable = isReadableByEncoder(mapped.recording);
    if (!methodNamed(settings.method).isLearnt())
        return std::nullopt;
    if (settings.model.empty())
        return readable ? std::optional(shippedElectrogramModelPath()) : std::nullopt;
    if (!readsElectrograms(settings.model))
        return std::nullopt;
    if (!readable)
        throw Error("the weights {} read electrograms of at least {} Hz, and this recording has {} "
                    "signals at "
                    "{:.4g} Hz; leave out --model",
                    settings.model.string(), lowestRateHz, nameOf(mapped.type),
                    mapped.recording.timeline.rateHz);
    return settings.model;
}

SurfaceMap mapWaveforms(MappingCase& mapped, const ImputeSettings& settings,
                        const Progress& progress) {
    const ActivationWaveforms waveforms = extractWaveforms(mapped.recording, mapped.graph);
    const ReconstructionInput input = observeWaveforms(mapped, waveforms);
    for (const Span frames : waveforms.otherRhythm)
        mapped.warnings.push_back(fmt::format(
            "The rate changes: from {:.1f} to {:.1f} s it is far from the {:.1f} Hz at which this "
            "method reads the signals, so that stretch is grey.",
            waveforms.timeline.timeS(frames.first), waveforms.timeline.timeS(frames.end),
            waveforms.cycleHz));
    SurfaceMap map = imputeInput(input, settings, {mapped.doubtfulPositions, waveforms.otherRhythm},
                                 progress.part(0.06, 1));
    map.unit = waveforms.unit;
    if (mapped.type != SignalType::Potential)
        map.provenance["recomposed_from"] = nameOf(mapped.type);
    return map;
}

void noteSettings(SurfaceMap& map, const ImputeSettings& settings) {
    map.name = settings.method;
    map.settings = static_cast<const MapSettings&>(settings);
    map.provenance.insert({{"version", programVersion()},
                           {"method", map.name},
                           {"nodes", std::to_string(map.mesh.vertexCount())},
                           {"seed", std::to_string(settings.seed)}});
    if (!settings.excludedChannels.empty())
        map.provenance["excluded_channels"] =
            fmt::to_string(fmt::join(settings.excludedChannels, ", "));
}

} // namespace

void leaveOutChannels(Recording& recording, const std::vector<std::string>& names) {
    for (const std::string& name : names)
        named(recording.channels, name, "channel");
    for (Channel& channel : recording.channels)
        if (std::ranges::count(names, channel.name) > 0)
            channel = {.name = channel.name,
                       .samples = Signal::Constant(channel.samples.size(), notMeasured)};
}

bool isReadableByEncoder(const Recording& recording) {
    return usualTypeOf(recording) != SignalType::Potential &&
           recording.timeline.rateHz >= lowestRateHz;
}

MappingCase::MappingCase(const StudyOutline& study, const ImputeSettings& settings) {
    std::shared_ptr<const SurfaceMap> measured;
    if (study.recordings.empty() && settings.recording.empty()) {
        if (findNamed(study.maps, "measured") == nullptr)
            throw Error("the study has no recording to impute from");
        measured = study.readMap("measured");
    }
    const auto source = measured ? paged(std::make_shared<const Recording>(asRecording(*measured)))
                                 : recordingNamed(study, settings.recording);
    if (!measured && source->header.chamber.empty())
        throw Error("the recording '{}' has no electrode positions", source->header.name);
    const Mesh& wall =
        measured ? measured->mesh : named(study.meshes, source->header.chamber, "mesh");
    const TimeRange range{settings.fromS, settings.untilS};
    const Timeline& timeline = source->header.timeline;
    // FibMap holds its estimate and its phase beside the map's own arrays.
    const bool hasElectrograms = std::ranges::any_of(source->header.channels, isElectrogram);
    requireRoomForMap(timeline.secondsIn(samplesIn(range, timeline, source->sampleCount).size()),
                      std::min<Index>(settings.nodes, wall.vertexCount()),
                      methodNamed(settings.method).isLearnt() && hasElectrograms ? 10 : 4);
    recording = readStretch(*source, range);
    if (measured)
        recording.id = idAsRecording(*measured);
    leaveOutChannels(recording, settings.excludedChannels);
    type = usualTypeOf(recording);
    warnings = blankArtefacts(recording);
    const WallFit fit = judgeWallFit(recording, wall);
    doubtfulPositions = fit.mirrored;
    if (!fit.warning.empty())
        warnings.push_back(fit.warning);
    graph = graphFor(recording, wall, settings.nodes);
    graph.axes = wall.axes;
    graph.arrays.clear();
}

ReconstructionInput observeWaveforms(const MappingCase& mapped,
                                     const ActivationWaveforms& waveforms) {
    Observations observations = observe(waveforms, mapped.recording, mapped.graph);
    requireEnoughData(observations);
    return {mapped.graph, unfold(mapped.graph), std::move(observations)};
}

SurfaceMap imputeInput(const ReconstructionInput& input, const ImputeSettings& settings,
                       const Doubts& doubts, const Progress& progress) {
    const MethodRow& method = methodNamed(settings.method);
    const HeldOut heldOut(input, Random(settings.seed));
    const FittedMethod fitted =
        method.isLearnt() ? fitFibMap(settings.model.empty() ? shippedFibMapPath() : settings.model,
                                      input, heldOut, fineTuningOf(settings), progress.part(0, 0.8))
                          : method.fit(input);
    const Blend blend = method.isLearnt() ? leanOnBaselines(input, fitted.method, heldOut.stopping)
                                          : Blend{fitted.method};
    SurfaceMap map = reconstruct(input, blend.method, heldOut, doubts, progress.part(0.8, 1));
    map.provenance = fitted.provenance;
    map.embedding = fitted.embedding;
    map.name = settings.method;
    for (const auto& [baseline, share] : blend.baselineShares) {
        map.provenance[fmt::format("{}_share", baseline)] = fmt::to_string(share);
        map.selfCheck += fmt::format(
            " The {} baseline makes up {:.0f}% of it, as that beat the network alone here.",
            baseline, 100 * share);
    }
    return map;
}

Imputation imputeStudy(const StudyOutline& study, const ImputeSettings& settings,
                       const Progress& progress) {
    if (!study.recordings.empty() && !settings.allFrames) {
        const PagedRecording& source = *recordingNamed(study, settings.recording);
        const Timeline& timeline = source.header.timeline;
        if (timeline.secondsIn(
                samplesIn({settings.fromS, settings.untilS}, timeline, source.sampleCount).size()) >
                longestFramedS &&
            !source.header.chamber.empty())
            return imputeProcedure(study, settings, progress);
    }
    if (settings.framesFromS)
        throw Error("--frames-from is for more than {} s of a recording; use --from and --until",
                    longestFramedS);
    return imputeAllFrames(study, settings, progress);
}

Imputation imputeAllFrames(const StudyOutline& study, const ImputeSettings& settings,
                           const Progress& progress) {
    MappingCase mapped(study, settings);
    const Recording& recording = mapped.recording;
    const std::optional<Path> model = electrogramModelFor(mapped, settings);
    progress(0, "Conditioning the signals");
    SurfaceMap map = model
                         ? mapElectrograms(*model, recording, mapped.graph, fineTuningOf(settings),
                                           mapped.doubtfulPositions, progress.part(0.04, 1))
                         : mapWaveforms(mapped, settings, progress);
    noteSettings(map, settings);
    map.chamber = recording.chamber;
    map.sourceOrigin = recording.origin;
    map.sourceType = mapped.type;
    map.recordingId = recording.id;
    map.provenance["recording"] = recording.name;
    if (!study.recordings.empty())
        noteDroppedPoints(map, recordingNamed(study, settings.recording)->header);
    for (const std::string& warning : mapped.warnings)
        map.selfCheck += " " + warning;
    return {std::move(map), std::move(mapped.warnings)};
}

} // namespace atrialab
