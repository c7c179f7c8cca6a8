#include "cohort/cohort.h"

#include "base/counted_tasks.h"
#include "io/study/study_file.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/phase/phase.h"

namespace atrialab {
namespace {

PatientKind kindOf(CohortRole role, Index number) {
    using enum Rhythm;
    using enum CellModel;
    using enum RotorBehaviour;
    if (role == CohortRole::Training) {
        constexpr std::array rhythms{AfRotors,   AfFibrosis, Focal,    AfRotors, Flutter, AfRotors,
                                     AfFibrosis, Sinus,      AfRotors, Focal,    AfRotors};
        return {rhythms[number % rhythms.size()],
                number % 2 == 0 ? MitchellSchaeffer : AlievPanfilov};
    }
    constexpr std::array<PatientKind, 12> kinds{{{AfRotors, AlievPanfilov, Stable},
                                                 {AfFibrosis, FentonKarma, Meandering},
                                                 {Focal, FentonKarma},
                                                 {AfRotors, MitchellSchaeffer, Stable},
                                                 {Flutter, FentonKarma},
                                                 {AfRotors, FentonKarma, Meandering},
                                                 {AfRotors, MitchellSchaeffer, Breakup},
                                                 {Sinus, FentonKarma},
                                                 {AfFibrosis, MitchellSchaeffer, Meandering},
                                                 {Focal, AlievPanfilov},
                                                 {AfRotors, MitchellSchaeffer, Stable},
                                                 {AfRotors, Courtemanche, Meandering}}};
    return kinds[number % kinds.size()];
}

SurfaceMap wholeWallWaveform(const PatientSettings& settings, bool withTracks) {
    Study study = simulatePatient(settings);
    SurfaceMap map = std::move(study.maps.front());
    if (withTracks)
        analysePhase(map);
    map.name = "waveform";
    map.provenance["signal_type"] = nameOf(settings.signalType);
    if (settings.signalType != SignalType::Potential) {
        const ActivationWaveforms activations = extractWaveforms(study.recordings.front());
        map.values = toFrames(activations, map.mesh.vertexCount());
        map.unit = activations.unit;
    }
    return map;
}

} // namespace

std::uint64_t firstSeedOf(CohortRole role) {
    constexpr std::array<std::uint64_t, 3> seeds{1'000'000'000, 3'000'000'000, 2'000'000'000};
    return seeds[static_cast<std::size_t>(role)];
}

std::string fileNameOf(const PatientSettings& settings) {
    return fmt::format("{}-{}-{}s{}.h5", nameOf(settings.rhythm), settings.seed, settings.seconds,
                       settings.mesh ? fmt::format("-on-{}", settings.mesh->vertexCount()) : "");
}

PatientSettings cohortPatient(const Cohort& cohort, Index number) {
    using enum SignalType;
    constexpr std::array types{Potential, Unipolar, Potential, Bipolar, Potential};
    const bool training = cohort.role == CohortRole::Training;
    const std::uint64_t seed = firstSeedOf(cohort.role) + number;
    Random random(seed, 3);
    const auto [rhythm, cellModel, rotors] = kindOf(cohort.role, number);
    PatientSettings settings{
        .rhythm = rhythm,
        .seconds = cohort.seconds,
        .seed = seed,
        .anatomy = random.chance(0.6) ? AnatomyKind::LeftAtrium : AnatomyKind::Shell,
        .cellModel = cellModel,
        .rotors = rotors,
        .catheter = std::nullopt,
        .signalType =
            cellModel == CellModel::Courtemanche ? Potential : types[number % types.size()],
        .edgeMm = training ? 1.35 : (cellModel == CellModel::Courtemanche ? 1 : 1.1),
        .truthNodes = training ? std::lround(random.logUniform(300, 700)) : 500};
    if (!cohort.anatomies.empty() && number % 2 == 0)
        settings.mesh = cohort.anatomies[number / 2 % cohort.anatomies.size()];
    return settings;
}

std::vector<SurfaceMap> loadCohort(const Path& folder, const Cohort& cohort,
                                   const Progress& progress) {
    std::filesystem::create_directories(folder);
    std::vector<SurfaceMap> waveforms(cohort.count);
    // From the last, as the slowest to simulate comes last.
    runCounted(cohort.count, progress, "Simulating patients", [&](Index turn) {
        const Index number = cohort.count - 1 - turn;
        const PatientSettings settings = cohortPatient(cohort, number);
        const Path path = folder / fileNameOf(settings);
        if (!std::filesystem::exists(path))
            writeStudy(
                path, {.maps = {wholeWallWaveform(settings, cohort.role != CohortRole::Training)}});
        waveforms[number] = std::move(readStudy(path).maps.at(0));
    });
    return waveforms;
}

} // namespace atrialab
