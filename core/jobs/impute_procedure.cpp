#include "jobs/impute_procedure.h"

#include "base/counted_tasks.h"
#include "geometry/remesh.h"
#include "learn/fibmap/electrograms/mapping.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/conditioning/artefacts.h"
#include "mapping/drivers/drivers.h"
#include "mapping/layers/activation_times.h"
#include "study/stretch.h"
#include <atomic>

namespace atrialab {
namespace {

constexpr double pieceS = 30;
constexpr double framedS = 60;

/// With one entry beyond each end. Where the whole path has no position, the samples are excluded
/// already.
ElectrodePath pathDuring(const ElectrodePath& path, double fromS, double untilS) {
    const std::vector<double>& timesS = path.timesS();
    if (timesS.size() < 2)
        return path;
    const Index first =
        std::max<Index>(0, std::ranges::upper_bound(timesS, fromS) - timesS.begin() - 1);
    const Index last =
        std::min(std::ssize(timesS) - 1, std::ranges::lower_bound(timesS, untilS) - timesS.begin());
    ElectrodePath part;
    for (Index entry = first; entry <= last; ++entry)
        part.append(timesS[entry], path.positions()[entry]);
    if (timesS[last] < untilS)
        part.append(untilS, path.positions()[last]);
    return part;
}

/// As `readStretch`, without copying the positions of the whole procedure for each piece.
Recording readPiece(const PagedRecording& whole, Span samples) {
    const Timeline& timeline = whole.header.timeline;
    const double fromS = timeline.timeS(samples.first);
    const double untilS = timeline.timeS(samples.end);
    PagedRecording part{.header = {.name = whole.header.name, .timeline = timeline},
                        .sampleCount = whole.sampleCount,
                        .read = whole.read};
    part.header.channels.reserve(whole.header.channels.size());
    for (const Channel& channel : whole.header.channels)
        part.header.channels.push_back({.name = channel.name,
                                        .unit = channel.unit,
                                        .type = channel.type,
                                        .electrode = pathDuring(channel.electrode, fromS, untilS),
                                        .onWall = pathDuring(channel.onWall, fromS, untilS),
                                        .exclusions = channel.exclusions});
    return readStretch(part, {fromS, untilS});
}

/// Of potentials, and of electrograms that are sampled too slowly for the encoder.
std::vector<DetectedActivation> upstrokesIn(const Recording& piece) {
    const ActivationWaveforms waveforms = extractWaveforms(piece);
    const ActivationTimes times(toFrames(waveforms, std::ssize(piece.channels)),
                                waveforms.timeline);
    std::vector<DetectedActivation> found;
    for (Index channel = 0; channel < std::ssize(times.timesS); ++channel)
        for (const double timeS : times.timesS[channel])
            found.push_back({channel, timeS});
    return found;
}

/// Those of a map of the same procedure, so that moving its frames need not read it all again.
std::vector<DetectedActivation> storedActivations(const StudyOutline& study,
                                                  const Recording& recording,
                                                  const ImputeSettings& settings) {
    for (const MapEntry& entry : study.maps) {
        if (entry.origin != Origin::Imputed)
            continue;
        const auto map = study.readMap(entry.name);
        if (map->recordingId == recording.id && map->chamber == recording.chamber &&
            isOfWholeProcedure(*map) && map->settings.fromS == settings.fromS &&
            map->settings.untilS == settings.untilS &&
            map->settings.excludedChannels == settings.excludedChannels)
            return map->activations;
    }
    return {};
}

/// Where the minute begins that shows the first driver, or else the most waves, or else the first.
double mostTellingMinuteS(const Stays& stays, const Mesh& graph) {
    if (stays.empty())
        return std::numeric_limits<double>::lowest();
    if (const DriverFindings findings = findDrivers(stays, graph); findings.likelyCount() > 0)
        return findings.drivers[0].typicalS - framedS / 2;
    std::map<double, std::size_t> waves;
    for (const Stay& stay : stays)
        waves[framedS * std::floor(stay.timesS[0] / framedS)] += stay.timesS.size();
    return std::ranges::max_element(waves, {}, [](const auto& minute) { return minute.second; })
        ->first;
}

} // namespace

std::vector<DetectedActivation> detectThroughout(const PagedRecording& recording,
                                                 const ImputeSettings& settings,
                                                 std::vector<std::string>& warnings,
                                                 const Progress& progress) {
    const Timeline& timeline = recording.header.timeline;
    const Span all = samplesIn({settings.fromS, settings.untilS}, timeline, recording.sampleCount);
    const Index count = std::max<Index>(1, std::lround(timeline.secondsIn(all.size()) / pieceS));
    const Path model = !settings.model.empty() && readsElectrograms(settings.model)
                           ? settings.model
                           : shippedElectrogramModelPath();
    std::vector<std::vector<DetectedActivation>> byPiece(count);
    std::atomic<int> withArtefacts = 0;
    runCounted(count, progress, "Reading the whole procedure", [&](Index number) {
        Recording piece = readPiece(recording, {all.first + number * all.size() / count,
                                                all.first + (number + 1) * all.size() / count});
        leaveOutChannels(piece, settings.excludedChannels);
        if (std::ranges::none_of(piece.channels, [](const Channel& channel) {
                return !channel.onWall.empty() && channel.hasUsableSamples();
            }))
            return;
        const bool readable = isReadableByEncoder(piece);
        withArtefacts += blankArtefacts(piece).empty() ? 0 : 1;
        byPiece[number] = readable ? detectActivations(model, piece) : upstrokesIn(piece);
    });
    if (withArtefacts > 0)
        warnings.push_back(fmt::format(
            "Stimuli, shocks or ablation were left out of {} of the procedure's {} half-minutes.",
            withArtefacts.load(), count));
    std::vector<DetectedActivation> found;
    for (const std::vector<DetectedActivation>& own : byPiece)
        found.insert(found.end(), own.begin(), own.end());
    std::ranges::stable_sort(found, {}, &DetectedActivation::channel);
    return found;
}

Imputation imputeProcedure(const StudyOutline& study, const ImputeSettings& settings,
                           const Progress& progress) {
    const PagedRecording& source = *recordingNamed(study, settings.recording);
    const Recording& header = source.header;
    const Span all =
        samplesIn({settings.fromS, settings.untilS}, header.timeline, source.sampleCount);
    const double firstS = header.timeline.timeS(all.first);
    const double endS = header.timeline.timeS(all.end);
    if (settings.framesFromS) // Refuses a minute that lies outside the recording.
        samplesIn({settings.framesFromS, *settings.framesFromS + framedS},
                  {header.timeline.rateHz, firstS}, all.size());
    std::vector<std::string> warnings;
    std::vector<DetectedActivation> activations = settings.framesFromS
                                                      ? storedActivations(study, header, settings)
                                                      : std::vector<DetectedActivation>();
    if (activations.empty())
        activations = detectThroughout(source, settings, warnings, progress.part(0, 0.7));
    const Stays stays = staysOf(activations, header);
    if (stays.empty())
        warnings.emplace_back("No electrode on the wall shows clear waves anywhere in this "
                              "procedure, so the map may be of noise alone.");

    ImputeSettings minute = settings;
    const double wantedS =
        settings.framesFromS
            ? *settings.framesFromS
            : mostTellingMinuteS(
                  stays, coarsen(named(study.meshes, header.chamber, "mesh"), settings.nodes));
    minute.fromS = std::clamp(wantedS, firstS, endS - framedS);
    minute.untilS = *minute.fromS + framedS;
    Imputation result = imputeAllFrames(study, minute, progress.part(0.7, 1));
    SurfaceMap& map = result.map;
    map.settings = static_cast<const MapSettings&>(settings);
    map.activations = std::move(activations);
    warnings.push_back(fmt::format(
        "Of this procedure's {:.0f} s, the map has the frames from {:.0f} to {:.0f} s; its drivers "
        "rest on all of it. Choose another minute with --frames-from, or all with --all-frames.",
        endS - firstS, *minute.fromS, *minute.untilS));
    map.conclusion = fmt::format("From {:.0f} to {:.0f} s only: {}", *minute.fromS, *minute.untilS,
                                 map.conclusion);
    for (const std::string& warning : warnings) {
        map.selfCheck += " " + warning;
        result.warnings.push_back(warning);
    }
    return result;
}

} // namespace atrialab
