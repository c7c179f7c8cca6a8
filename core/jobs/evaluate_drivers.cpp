#include "jobs/evaluate_drivers.h"

#include "base/counted_tasks.h"
#include "base/statistics.h"
#include "cohort/driver_cohort.h"
#include "cohort/driver_score.h"
#include "cohort/guided_sweep.h"
#include "jobs/impute_procedure.h"
#include "mapping/drivers/drivers.h"
#include "mapping/layers/layers.h"

namespace atrialab {
namespace {

struct DriverScore {
    std::string rhythm;
    bool hasDriver = false;
    std::array<bool, driverRecordings.size()> firstRight{};
    std::array<bool, driverBaselines.size()> peaksRight{};
    std::vector<std::pair<double, bool>> claims; ///< Each driver's probability, and its truth.
    std::vector<std::pair<std::string, bool>>
        controls;                 ///< What has no driver, and whether it was given one.
    std::array<Index, 2> stops{}; ///< Of an even star sweep, and of a guided one.
};

bool hasAnyDriver(const SurfaceMap& truth) {
    return !truth.drivers.empty() || std::ranges::any_of(truth.tracks, [&](const Track& track) {
        return track.kind != TrackKind::Brief &&
               hasDriverAt(truth, track.points[track.points.size() / 2].position);
    });
}

std::vector<DetectedActivation> activationsOfAll(const Recording& recording,
                                                 const ImputeSettings& settings) {
    std::vector<std::string> warnings;
    return detectThroughout(*paged(std::make_shared<const Recording>(recording)), settings,
                            warnings);
}

/// As `drivers` finds them after `impute`. A sweep's frames would add nothing, and are not made.
DriverFindings driversFrom(const Study& patient, const Recording& recording,
                           const std::vector<DetectedActivation>& activations, const Mesh& graph,
                           const ImputeSettings& settings) {
    const Stays stays = staysOf(activations, recording);
    if (stays.empty() || comesFromSweep(stays))
        return findDrivers(stays, graph);
    const auto alone =
        std::make_shared<const Study>(Study{.meshes = patient.meshes, .recordings = {recording}});
    return findDrivers(stays, graph,
                       imputedStaysOf(imputeStudy(*outlineOf(alone), settings).map, stays));
}

void addControls(DriverScore& score, const Study& patient, const Recording& recording,
                 const std::vector<DetectedActivation>& activations, const Mesh& graph,
                 const ImputeSettings& settings, Random random) {
    Recording control = recording;
    const std::vector<int> order =
        random.permutation(std::ranges::count_if(recording.channels, [](const Channel& channel) {
            return channel.type != SignalType::Surface;
        }));
    for (std::size_t channel = 0; channel < order.size(); ++channel)
        control.channels[channel].onWall = recording.channels[order[channel]].onWall;
    score.controls.emplace_back(
        "shuffled positions",
        driversFrom(patient, control, activations, graph, settings).likelyCount() > 0);
    control = recording;
    for (Channel& channel : control.channels)
        for (float& sample : channel.samples)
            sample = static_cast<float>(0.05 * random.normal());
    score.controls.emplace_back(
        "noise", driversFrom(patient, control, activationsOfAll(control, settings), graph, settings)
                         .likelyCount() > 0);
}

DriverScore scoreDrivers(const std::shared_ptr<const Study>& patient,
                         const ImputeSettings& settings, std::size_t number) {
    const SurfaceMap& truth = patient->maps.front();
    MapSources basket(outlineOf(patient), truth.name);
    basket.map = std::make_shared<const SurfaceMap>(imputeStudy(*basket.study, settings).map);
    const Mesh& graph = basket.map->mesh;
    DriverScore score{truth.provenance.at("rhythm"), hasAnyDriver(truth)};
    for (std::size_t layer = 0; layer < driverBaselines.size(); ++layer)
        if (const std::optional<Vec3> peak = peakOf(driverBaselines[layer], basket))
            score.peaksRight[layer] = hasDriverAt(truth, *peak);
    for (std::size_t catheter = 0; catheter < driverRecordings.size(); ++catheter) {
        const Recording& recording = patient->recordings[catheter];
        const std::vector<DetectedActivation> activations =
            catheter == 0 ? basket.map->activations : activationsOfAll(recording, settings);
        const Stays stays = staysOf(activations, recording);
        const DriverFindings findings =
            findDrivers(stays, graph, catheter == 0 ? imputedStaysOf(*basket.map, stays) : Stays());
        for (const FoundDriver& driver : findings.drivers) {
            const bool right = hasDriverAt(truth, driver.position, driver.kind);
            score.firstRight[catheter] |= right && &driver == findings.drivers.data();
            score.claims.emplace_back(driver.probability, right);
        }
        if (!score.hasDriver)
            score.controls.emplace_back("wandering waves", findings.likelyCount() > 0);
        if (catheter == number % driverRecordings.size())
            addControls(score, *patient, recording, activations, graph, settings, Random(number));
        if (catheter == 1 && !truth.drivers.empty())
            score.stops = {stopsToFindDriver(stays, graph, truth, false),
                           stopsToFindDriver(stays, graph, truth, true)};
    }
    return score;
}

std::string driverTable(const std::vector<DriverScore>& scores) {
    std::map<std::string, std::array<int, 6>> counts;
    for (const DriverScore& score : scores) {
        const std::array marks{true,
                               score.firstRight[0],
                               score.firstRight[1],
                               score.firstRight[2],
                               score.peaksRight[0],
                               score.peaksRight[1]};
        for (std::size_t column = 0; column < marks.size() && score.hasDriver; ++column)
            counts[score.rhythm][column] += marks[column] ? 1 : 0;
    }
    const std::array headings{"patients",   "basket",       "star sweep",
                              "grid sweep", "density peak", "frequency peak"};
    std::string text = fmt::format("{:<14}{:>16}\n", "Within 10 mm", fmt::join(headings, ""));
    for (const auto& [rhythm, row] : counts)
        text += fmt::format("{:<14}{:16}\n", rhythm, fmt::join(row, ""));
    return text;
}

std::string driverRemarks(const std::vector<DriverScore>& scores) {
    std::array<Mean, 3> claimed;
    std::array<Mean, 3> found;
    std::map<std::string, Mean> controls;
    std::array<Mean, 2> stops;
    for (const DriverScore& score : scores) {
        for (const auto& [probability, right] : score.claims) {
            const std::size_t band = probability < likelyDriverProbability ? 0
                                     : probability < 0.8                   ? 1
                                                                           : 2;
            claimed[band].add(probability);
            found[band].add(right ? 1 : 0);
        }
        for (const auto& [control, fooled] : score.controls)
            controls[control].add(fooled ? 1 : 0);
        for (std::size_t way = 0; way < stops.size() && score.stops[way] > 0; ++way)
            stops[way].add(static_cast<double>(score.stops[way]));
    }
    std::string text;
    for (std::size_t band = 0; band < claimed.size(); ++band)
        if (claimed[band].weight() > 0)
            text += fmt::format("Of {:.0f} drivers given {:.2f} on average, {:.2f} are true.\n",
                                claimed[band].weight(), claimed[band].value(), found[band].value());
    for (const auto& [control, fooled] : controls)
        text += fmt::format("Of {:.0f} recordings of {}, {:.0f} got a likely driver.\n",
                            fooled.weight(), control, fooled.weight() * fooled.value());
    if (stops[0].weight() > 0)
        text += fmt::format("In {:.0f} patients with one driver, a star found it or ran out after "
                            "{:.1f} stops on average, and after {:.1f} when guided.\n",
                            stops[0].weight(), stops[0].value(), stops[1].value());
    return text;
}

} // namespace

std::string evaluateDrivers(const FibMapEvaluation& settings, const Progress& progress) {
    std::vector<DriverScore> scores(settings.cohort.count);
    runCounted(settings.cohort.count, progress, "Looking for drivers", [&](Index number) {
        scores[number] = scoreDrivers(std::make_shared<const Study>(loadDriverPatient(
                                          settings.workFolder / "cohort", settings.cohort, number)),
                                      settings.impute, number);
    });
    return driverTable(scores) + driverRemarks(scores);
}

} // namespace atrialab
