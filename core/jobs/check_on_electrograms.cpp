#include "jobs/check_on_electrograms.h"

#include "cohort/timing.h"
#include "geometry/vertex_locator.h"
#include "learn/fibmap/electrograms/mapping.h"
#include "mapping/conditioning/artefacts.h"
#include "mapping/conditioning/clean_signals.h"
#include "mapping/layers/activation_times.h"
#include "signal/deflections.h"
#include "study/stretch.h"

#include <set>

namespace atrialab {
namespace {

std::vector<ActivationTrain> deflectionsIn(const Recording& recording) {
    std::vector<Signal> signals = conditionedChannels(recording);
    removeVentricles(recording, signals);
    std::vector<ActivationTrain> trains(signals.size());
    for (std::size_t channel = 0; channel < trains.size(); ++channel)
        if (isElectrogram(recording.channels[channel]))
            trains[channel] = deflectionTimesS(signals[channel], recording.timeline,
                                               recording.channels[channel].type);
    return trains;
}

ElectrogramCheck agreementOf(const std::vector<ActivationTrain>& deflections,
                             const std::vector<DetectedActivation>& detected) {
    constexpr double matchS = 0.02;
    ElectrogramCheck check{.activations = std::ssize(detected)};
    std::vector<ActivationTrain> activations(deflections.size());
    std::vector<double> offsetsMs;
    for (const auto& [channel, timeS] : detected) {
        activations[channel].push_back(timeS);
        if (const double apartS = std::abs(offsetS(deflections[channel], timeS)); apartS <= matchS)
            offsetsMs.push_back(1000 * apartS);
    }
    Mean found;
    for (std::size_t channel = 0; channel < deflections.size(); ++channel) {
        check.channelCount += deflections[channel].empty() ? 0 : 1;
        check.deflections += std::ssize(deflections[channel]);
        for (const double timeS : deflections[channel])
            found.add(std::abs(offsetS(activations[channel], timeS)) <= matchS ? 1 : 0);
    }
    check.deflectionsFound = found.value();
    check.activationsBacked = static_cast<double>(offsetsMs.size()) /
                              static_cast<double>(std::max<Index>(1, check.activations));
    check.medianOffsetMs = median(offsetsMs);
    return check;
}

/// The map's activations where the electrode was at their time.
ActivationTrain activationsUnder(const Channel& channel,
                                 const std::vector<ActivationTrain>& atNodes,
                                 const VertexLocator& locator) {
    std::set<Index> nodes;
    for (const Vec3& position : channel.onWall.positions())
        nodes.insert(locator.nearest(position));
    ActivationTrain train;
    for (const Index node : nodes)
        for (const double timeS : atNodes[node])
            if (const auto position = channel.onWall.at(timeS);
                position && locator.nearest(*position) == node)
                train.push_back(timeS);
    std::ranges::sort(train);
    return train;
}

double leftOutErrorMs(const StudyOutline& study, const Recording& recording,
                      const std::vector<ActivationTrain>& deflections,
                      const ImputeSettings& settings, const Progress& progress) {
    std::vector<std::size_t> placed;
    for (std::size_t channel = 0; channel < deflections.size(); ++channel)
        if (!deflections[channel].empty() && !recording.channels[channel].onWall.empty())
            placed.push_back(channel);
    const std::size_t foldCount = std::min<std::size_t>(16, placed.size());
    std::vector<ActivationTrain> predicted(deflections.size());
    for (std::size_t fold = 0; fold < foldCount; ++fold) {
        progress(static_cast<double>(fold) / static_cast<double>(foldCount), "Leaving out");
        ImputeSettings without = settings;
        for (std::size_t rank = fold; rank < placed.size(); rank += foldCount)
            without.excludedChannels.push_back(recording.channels[placed[rank]].name);
        const SurfaceMap map = imputeStudy(study, without).map;
        const std::vector<ActivationTrain> atNodes =
            ActivationTimes(map.values, map.timeline).timesS;
        for (std::size_t rank = fold; rank < placed.size(); rank += foldCount)
            predicted[placed[rank]] = activationsUnder(recording.channels[placed[rank]], atNodes,
                                                       VertexLocator(map.mesh));
    }
    return timingErrorMs(predicted, deflections, [&](Index channel, double timeS) {
        return recording.channels[channel].onWall.at(timeS).has_value();
    });
}

} // namespace

std::string ElectrogramCheck::inWords() const {
    std::string words = fmt::format(
        "On {} channels, the encoder detects {} activations, and there are {} deflections.\n"
        "Within 20 ms, {:.0f}% of the deflections have an activation and {:.0f}% of the "
        "activations a deflection;\n"
        "their median offset is {:.1f} ms.\n",
        channelCount, activations, deflections, 100 * deflectionsFound, 100 * activationsBacked,
        medianOffsetMs);
    if (!leftOutErrorsMs.empty())
        words += "\nTiming error against the deflections at electrodes that were left out:\n";
    for (const auto& [method, errorMs] : leftOutErrorsMs)
        words += fmt::format("  {:<16}{:5.1f} ms\n", method, errorMs);
    return words;
}

std::optional<ElectrogramCheck> checkOnElectrograms(const StudyOutline& study,
                                                    const ImputeSettings& settings,
                                                    const Progress& progress) {
    if (study.recordings.empty())
        return std::nullopt;
    Recording recording = readStretch(*recordingNamed(study, settings.recording));
    if (std::ranges::none_of(recording.channels, isElectrogram))
        return std::nullopt;
    blankArtefacts(recording);
    const std::vector<ActivationTrain> deflections = deflectionsIn(recording);
    const bool ownWeights = !settings.model.empty() && readsElectrograms(settings.model);
    ElectrogramCheck check = agreementOf(
        deflections,
        detectActivations(ownWeights ? settings.model : shippedElectrogramModelPath(), recording));
    if (recording.chamber.empty())
        return check;
    ImputeSettings own = settings;
    for (const auto& [method, part] :
         {std::pair{"phase-kriging", progress.part(0, 0.3)}, {"fibmap", progress.part(0.3, 1)}}) {
        own.method = method;
        check.leftOutErrorsMs.emplace_back(
            method, leftOutErrorMs(study, recording, deflections, own, part));
    }
    return check;
}

} // namespace atrialab
