#include "jobs/evaluate_timing.h"

#include "base/counted_tasks.h"
#include "cohort/electrogram_cohort.h"
#include "cohort/timing.h"
#include "mapping/activation/activation_map.h"
#include "mapping/phase/phase.h"

namespace atrialab {
namespace {

TimingScore scoreRecording(const StudyOutline& study, const SurfaceMap& truth,
                           ImputeSettings settings) {
    SurfaceMap map = imputeStudy(study, settings).map;
    analysePhase(map);
    const TissueAtNodes tissue(truth, map);
    const SurfaceMap* region = settings.recording == electrogramRecordings[2] ? &map : nullptr;
    const auto [timesInside, potentialsInside] = tissue.intervalCoverage(map);
    TimingScore score{.patient = truth.provenance,
                      .recording = settings.recording,
                      .fibMap = tissue.timingErrorMs(map, region),
                      .shownShare = map.supportedShare(),
                      .shownError = tissue.timingErrorMs(map, &map),
                      .claimedError = map.hasOwnPhase ? shownErrorMs(map) : notMeasured,
                      .timesInside = timesInside,
                      .potentialsInside = potentialsInside,
                      .rotors = scoreRotors(map, truth)};
    score.falseRotorsPerFrame =
        (score.rotors.shown - score.rotors.shownAndTrue) / static_cast<double>(map.frameCount());
    score.untuned = std::exchange(settings.fineTuningSteps, 0) > 0
                        ? tissue.timingErrorMs(imputeStudy(study, settings).map, region)
                        : score.fibMap;
    const MappingCase mapped(study, settings);
    const ReconstructionInput input = observeWaveforms(mapped, extractWaveforms(mapped.recording));
    const auto errorOf = [&](const char* method) {
        settings.method = method;
        return tissue.timingErrorMs(imputeInput(input, settings), region);
    };
    score.phaseKriging = errorOf("phase-kriging");
    score.bestBaseline = std::min({score.phaseKriging, errorOf("kriging"), errorOf("template")});
    return score;
}

} // namespace

std::vector<TimingScore> evaluateTiming(const FibMapEvaluation& settings,
                                        const Progress& progress) {
    constexpr std::size_t each = electrogramRecordings.size();
    std::vector<TimingScore> scores(each * settings.cohort.count);
    runCounted(settings.cohort.count, progress, "Evaluating on electrograms", [&](Index number) {
        const auto patient = std::make_shared<const Study>(
            loadElectrogramPatient(settings.workFolder / "cohort", settings.cohort, number));
        ImputeSettings own = settings.impute;
        for (std::size_t recording = 0; recording < each; ++recording) {
            own.recording = electrogramRecordings[recording];
            scores[each * number + recording] =
                scoreRecording(*outlineOf(patient), patient->maps.front(), own);
        }
    });
    return scores;
}

} // namespace atrialab
