#include "jobs/evaluate_fibmap.h"

#include "cohort/cohort.h"
#include "cohort/evaluation.h"
#include "geometry/geodesics.h"

namespace atrialab {
namespace {

constexpr std::array scoreHeadings{"constant", "template", "untuned",
                                   "fibmap",   "vs best",  "inside"};
using Scores = Eigen::Array<double, 1, scoreHeadings.size()>;

Scores scorePatient(const SurfaceMap& truth, const FibMapEvaluation& settings, Random random) {
    const Scene scene = sampleScene(truth, unfold(truth.mesh), settings.sampling, random);
    const Frames measured =
        valuesIn(scene.observations.all(), {0, truth.frameCount()}, truth.values.cols());
    const auto score = [&](MethodName method, Index fineTuningSteps = 0) {
        ImputeSettings impute = settings.impute;
        impute.method = method;
        impute.fineTuning.mostSteps = fineTuningSteps;
        return scoreMap(imputeScene(scene, impute), truth.values, measured);
    };
    const double kriging = score(MethodName::Kriging).meanError;
    const double constant = score(MethodName::Constant).meanError;
    const double cycles = score(MethodName::Template).meanError;
    const MapScore untuned = score(MethodName::FibMap);
    const Index steps = settings.impute.fineTuning.mostSteps;
    const MapScore tuned = steps > 0 ? score(MethodName::FibMap, steps) : untuned;
    return {constant / kriging,
            cycles / kriging,
            untuned.meanError / kriging,
            tuned.meanError / kriging,
            tuned.meanError / std::min({kriging, constant, cycles}),
            tuned.intervalCoverage};
}

std::string tableRow(const std::string& label, const Scores& scores) {
    return fmt::format("{:<44}{:9.2f}\n", label, fmt::join(scores, ""));
}

} // namespace

std::string evaluateFibMap(const FibMapEvaluation& settings, const Progress& progress) {
    const std::vector<SurfaceMap> cohort =
        loadCohort(settings.workFolder / "cohort", CohortRole::Test, settings.patients,
                   settings.seconds, progress.part(0, 0.2));
    std::string table =
        "Mean absolute error over kriging's; then FibMap's over the best baseline's, and the\n"
        "share of the truth inside its 80% interval.\n\n";
    table += fmt::format("{:<44}{:>9}\n", "rhythm       signal     cell model",
                         fmt::join(scoreHeadings, ""));
    Eigen::Array<double, Eigen::Dynamic, Scores::ColsAtCompileTime> scores(cohort.size(),
                                                                           scoreHeadings.size());
    for (Index patient = 0; patient < scores.rows(); ++patient) {
        progress(0.2 + 0.8 * static_cast<double>(patient) / static_cast<double>(scores.rows()),
                 "Evaluating");
        const Provenance& made = cohort[patient].provenance;
        scores.row(patient) = scorePatient(cohort[patient], settings,
                                           Random(settings.impute.fineTuning.seed, patient + 1));
        table += tableRow(fmt::format("{:<13}{:<11}{}", made.at("rhythm"), made.at("signal_type"),
                                      made.at("cell_model")),
                          scores.row(patient));
    }
    return table + "\n" + tableRow("geometric mean", scores.log().colwise().mean().exp()) +
           tableRow("lowest", scores.colwise().minCoeff()) +
           tableRow("highest", scores.colwise().maxCoeff());
}

} // namespace atrialab
