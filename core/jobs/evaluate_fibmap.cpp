#include "jobs/evaluate_fibmap.h"

#include "base/statistics.h"
#include "cohort/evaluation.h"
#include "cohort/score_table.h"
#include "geometry/geodesics.h"
#include "mapping/phase/phase.h"

namespace atrialab {
namespace {

PatientScore scorePatient(const SurfaceMap& truth, const Sampling& sampling,
                          const ImputeSettings& settings, Random random) {
    const ReconstructionInput input = sampleInput(truth, unfold(truth.mesh), sampling, random);
    const Frames measured =
        valuesIn(input.observations.all(), {0, truth.frameCount()}, truth.values.cols());
    const auto errorOf = [&](const char* method, bool graph = true) {
        ImputeSettings untuned = settings;
        untuned.method = method;
        untuned.fineTuningSteps = 0;
        untuned.graph = graph;
        return scoreMap(imputeInput(input, untuned), truth.values, measured).meanError;
    };
    SurfaceMap map = imputeInput(input, settings);
    analysePhase(map);
    const MapScore tuned = scoreMap(map, truth.values, measured);
    const RotorScore rotors = scoreRotors(map, truth);
    return {.patient = truth.provenance,
            .kriging = errorOf("kriging"),
            .constant = errorOf("constant"),
            .cycleTemplate = errorOf("template"),
            .lowRank = errorOf("low-rank"),
            .untuned = settings.fineTuningSteps > 0 ? errorOf("fibmap") : tuned.meanError,
            .withoutGraph = errorOf("fibmap", false),
            .fibMap = tuned.meanError,
            .inside = tuned.intervalCoverage,
            .supported = map.supportedShare(),
            .rotorF1 = rotors.f1(),
            .falseRotorsPerFrame =
                (rotors.shown - rotors.shownAndTrue) / static_cast<double>(map.frameCount()),
            .periodicity = periodicityOf(truth)};
}

} // namespace

Scores evaluateFibMap(const FibMapEvaluation& settings, const Progress& progress) {
    const std::vector<SurfaceMap> cohort =
        loadCohort(settings.workFolder / "cohort", settings.cohort, progress.part(0, 0.2));
    const auto layouts = settings.layout
                             ? std::vector{*settings.layout}
                             : std::vector{Sampling::Layout::Scattered, Sampling::Layout::Sweep};
    std::vector<LayoutScores> scores;
    double done = 0;
    for (const Sampling::Layout layout : layouts) {
        Sampling sampling = settings.sampling;
        sampling.layout = layout;
        scores.push_back({nameOf(layout)});
        for (Index patient = 0; patient < std::ssize(cohort); ++patient) {
            progress(0.2 + 0.8 * done++ / static_cast<double>(layouts.size() * cohort.size()),
                     "Evaluating");
            scores.back().patients.push_back(
                scorePatient(cohort[patient], sampling, settings.impute,
                             Random(settings.impute.seed, patient + 1)));
        }
    }
    Scores summary{scoreTables(scores)};
    for (const auto& [layout, patients] : scores) {
        Mean logRatio;
        for (const PatientScore& patient : patients)
            logRatio.add(std::log(patient.fibMap / patient.kriging));
        summary.figures[layout + "_error_over_kriging"] = std::exp(logRatio.value());
    }
    return summary;
}

} // namespace atrialab
