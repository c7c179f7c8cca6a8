#include "bspm/training/individuals.h"

#include "base/counted_tasks.h"
#include "base/version.h"
#include "bspm/body_surface.h"
#include "bspm/forward/multipoles.h"
#include "bspm/forward/vest.h"
#include "io/hdf5/hdf5.h"
#include "io/study/study_file.h"

namespace atrialab {
namespace {

void makeFolder(const Path& folder) {
    std::error_code failure;
    std::filesystem::create_directories(folder, failure);
    if (failure)
        throw Error("{}: this folder cannot be made: {}", folder.string(), failure.message());
}

HeartSources keptHeart(const PatientSettings& settings, const Path& folder) {
    const Path path = folder / fmt::format("{}-{}-{}s-both-atria.h5", nameOf(settings.rhythm),
                                           settings.seed, settings.seconds);
    HeartSources heart;
    if (std::filesystem::exists(path)) {
        readHdf5(path, [&](const Hdf5Group& root) {
            heart = {root.array<float>("atrium", multipoleCount),
                     root.array<float>("ventricles", 1), root.number("radius_mm"),
                     root.array<float>("right_atrium", multipoleCount)};
            if (const Index count = Timeline{HeartSources::rateHz}.samplesIn(settings.seconds);
                heart.atrium.rows() != count || heart.rightAtrium.rows() != count ||
                heart.ventricles.size() != count)
                throw Error(
                    "this heart has the wrong length; delete the file to simulate it again");
        });
        return heart;
    }
    heart = withFileContext(path, [&] { return simulateHeart(settings).sources; });
    createHdf5(path, [&](const Hdf5Group& root) {
        root.setArray("atrium", heart.atrium);
        root.setArray<float>("ventricles", heart.ventricles);
        root.setArray("right_atrium", heart.rightAtrium);
        root.set("radius_mm", heart.radiusMm);
    });
    return heart;
}

} // namespace

std::vector<Individual> planIndividuals(const CohortPlan& plan) {
    using enum CellModel;
    using enum RotorBehaviour;
    constexpr std::array<std::pair<CellModel, RotorBehaviour>, 7> kinds{
        {{MitchellSchaeffer, Breakup},
         {AlievPanfilov, Meandering},
         {MitchellSchaeffer, Stable},
         {FentonKarma, Meandering},
         {MitchellSchaeffer, Breakup},
         {MitchellSchaeffer, Meandering},
         {AlievPanfilov, Stable}}};
    constexpr std::uint64_t seedsPerClass = 1'000'000;
    std::vector<Individual> individuals;
    for (int index = 0; index < rhythmClassCount; ++index) {
        const auto rhythmClass = static_cast<RhythmClass>(index);
        const auto rhythm = enumNamed<Rhythm>(nameOf(rhythmClass));
        for (int number = 0; number < plan.counts[index]; ++number) {
            const auto [cellModel, rotors] = kinds[number % kinds.size()];
            // The catheter and the map are not needed. These settings spare their work.
            individuals.push_back(
                {{rhythmClass, static_cast<int>(individuals.size())},
                 {.rhythm = rhythm,
                  .seconds = plan.seconds,
                  .seed = plan.firstSeed + index * seedsPerClass + number,
                  .cellModel = cellModel,
                  .rotors = isFibrillation(rhythm) ? std::optional(rotors) : std::nullopt,
                  .signalType = SignalType::Potential,
                  .truthNodes = 100'000}});
        }
    }
    return individuals;
}

void loadHearts(std::vector<Individual>& individuals, const Path& folder,
                const Progress& progress) {
    makeFolder(folder);
    runCounted(std::ssize(individuals), progress, "Simulating individuals", [&](Index index) {
        individuals[index].heart = keptHeart(individuals[index].settings, folder);
    });
}

std::vector<Individual> loadIndividuals(const CohortPlan& plan, const Path& folder,
                                        const Progress& progress) {
    std::vector<Individual> individuals = planIndividuals(plan);
    loadHearts(individuals, folder, progress);
    return individuals;
}

void writeCohortLeads(const std::vector<Individual>& individuals, const Path& folder,
                      const Progress& progress) {
    const std::vector<Vest> vests = vestsFrom(1, standardTorsoCount);
    runCounted(std::ssize(individuals), progress, "Writing the leads", [&](Index index) {
        const PatientSettings& settings = individuals[index].settings;
        const Provenance provenance{{"version", programVersion()},
                                    {"method", "bspm-cohort"},
                                    {"rhythm", nameOf(settings.rhythm)},
                                    {"seed", std::to_string(settings.seed)},
                                    {"cell_model", nameOf(settings.cellModel.value())}};
        const Path own = folder / nameOf(settings.rhythm) / std::to_string(settings.seed);
        makeFolder(own);
        for (std::size_t torso = 0; torso < vests.size(); ++torso)
            writeStudy(
                own / fmt::format("torso-{}.h5", torso + 1),
                {.recordings = {vestRecording(vests[torso].leads(individuals[index].heart.atrium),
                                              vests[torso].torso(), provenance)}});
    });
}

} // namespace atrialab
