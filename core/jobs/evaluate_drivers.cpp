#include "jobs/evaluate_drivers.h"

#include "base/counted_tasks.h"
#include "base/statistics.h"
#include "cohort/driver_score.h"
#include "cohort/electrogram_cohort.h"
#include "mapping/drivers/drivers.h"
#include "mapping/layers/layers.h"

namespace atrialab {
namespace {

struct DriverScore {
    std::string rhythm;
    bool firstRight = false;
    bool likelyAndFalse = false;
    std::array<bool, driverBaselines.size()> peaksRight{};
    std::vector<std::pair<double, bool>> claims; ///< Each driver's probability, and its truth.
};

DriverScore scoreDrivers(const std::shared_ptr<const Study>& patient,
                         const ImputeSettings& settings) {
    const SurfaceMap& truth = patient->maps.front();
    MapSources sources(outlineOf(patient), truth.name);
    sources.map = std::make_shared<const SurfaceMap>(imputeStudy(*sources.study, settings).map);
    sources = sources.analysed();
    DriverScore score{truth.provenance.at("rhythm")};
    for (const FoundDriver& driver : findDrivers(*sources.map).drivers) {
        const bool right = hasDriverAt(truth, driver.position, driver.kind);
        score.firstRight |= right && score.claims.empty();
        score.likelyAndFalse |= !right && driver.probability >= likelyDriverProbability;
        score.claims.emplace_back(driver.probability, right);
    }
    for (std::size_t layer = 0; layer < driverBaselines.size(); ++layer)
        if (const std::optional<Vec3> peak = peakOf(driverBaselines[layer], sources))
            score.peaksRight[layer] = hasDriverAt(truth, *peak);
    return score;
}

std::string driverTable(const std::vector<DriverScore>& scores) {
    std::map<std::string, std::array<int, 5>> counts;
    std::array<Mean, 3> claimed;
    std::array<Mean, 3> found;
    for (const DriverScore& score : scores) {
        const std::array marks{true, score.firstRight, score.peaksRight[0], score.peaksRight[1],
                               score.likelyAndFalse};
        for (std::size_t column = 0; column < marks.size(); ++column)
            counts[score.rhythm][column] += marks[column] ? 1 : 0;
        for (const auto& [probability, right] : score.claims) {
            const std::size_t band = probability < likelyDriverProbability ? 0
                                     : probability < 0.8                   ? 1
                                                                           : 2;
            claimed[band].add(probability);
            found[band].add(right ? 1 : 0);
        }
    }
    const std::array headings{"recordings", "first driver", "density peak", "frequency peak",
                              "a false one"};
    std::string text = fmt::format("{:<14}{:>16}\n", "Within 10 mm", fmt::join(headings, ""));
    for (const auto& [rhythm, row] : counts)
        text += fmt::format("{:<14}{:16}\n", rhythm, fmt::join(row, ""));
    for (std::size_t band = 0; band < claimed.size(); ++band)
        if (claimed[band].weight() > 0)
            text += fmt::format("Of {:.0f} drivers given {:.2f} on average, {:.2f} are true.\n",
                                claimed[band].weight(), claimed[band].value(), found[band].value());
    return text;
}

} // namespace

std::string evaluateDrivers(const FibMapEvaluation& settings, const Progress& progress) {
    constexpr Index baskets = 2;
    std::vector<DriverScore> scores(baskets * settings.cohort.count);
    runCounted(settings.cohort.count, progress, "Looking for drivers", [&](Index number) {
        const auto patient = std::make_shared<const Study>(
            loadElectrogramPatient(settings.workFolder / "cohort", settings.cohort, number));
        ImputeSettings own = settings.impute;
        for (Index basket = 0; basket < baskets; ++basket) {
            own.recording = electrogramRecordings[basket];
            scores[baskets * number + basket] = scoreDrivers(patient, own);
        }
    });
    return driverTable(scores);
}

} // namespace atrialab
