#include "cohort/electrogram_cohort.h"

#include "io/study/study_file.h"
#include "mapping/conditioning/contact.h"
#include "mapping/phase/phase.h"

namespace atrialab {
namespace {

PatientSettings electrogramPatient(const Cohort& cohort, Index number, std::uint64_t attempt) {
    using enum Rhythm;
    using enum CellModel;
    using enum RotorBehaviour;
    constexpr std::array<PatientKind, 12> kinds{{{AfRotors, FentonKarma, Meandering},
                                                 {AfAnchored, MitchellSchaeffer},
                                                 {AfFibrosis, FentonKarma, Meandering},
                                                 {AfRotors, AlievPanfilov, Stable},
                                                 {Flutter, FentonKarma},
                                                 {AfFocal, MitchellSchaeffer},
                                                 {Sinus, FentonKarma},
                                                 {AfRotors, MitchellSchaeffer, Meandering},
                                                 {AfAnchored, AlievPanfilov},
                                                 {Focal, FentonKarma},
                                                 {AfRotors, Courtemanche, Meandering},
                                                 {AfRotors, MitchellSchaeffer, Stable}}};
    const auto [rhythm, cellModel, rotors] = kinds[number % kinds.size()];
    const std::uint64_t seed = firstSeedOf(cohort.role) + 500'000'000 + 100'000 * attempt + number;
    // The second dozen has the real anatomies and the wide ranges where the first has not.
    const Index turn = number + number / std::ssize(kinds) * 2;
    Random random(seed, 3);
    PatientSettings settings{
        .rhythm = rhythm,
        .seconds = cohort.seconds,
        .seed = seed,
        .cellModel = cellModel,
        .rotors = rotors,
        .bunching = std::max(0.0, random.uniform(-0.8, 0.8)),
        .edgeMm = cellModel == Courtemanche ? 1 : 1.15,
        .varied = turn % 4 >= 2,
        .furtherCatheters = {
            {electrogramRecordings[1], Catheter::Basket, SignalType::Bipolar},
            {electrogramRecordings[2],
             random.pick(std::array{Catheter::Star, Catheter::Grid, Catheter::Circular}),
             random.chance(0.5) ? SignalType::Unipolar : SignalType::Bipolar, random.chance(0.5)}}};
    if (!cohort.anatomies.empty() && (turn + 1) % 4 < 2)
        settings.mesh = cohort.anatomies[number / 2 % cohort.anatomies.size()];
    return settings;
}

} // namespace

Study loadOrSimulate(const Path& path,
                     const std::function<Study(std::uint64_t attempt)>& simulate) {
    if (!std::filesystem::exists(path)) {
        Study study = firstViable(simulate);
        for (Recording& recording : study.recordings)
            assessContact(recording, study.meshes.front());
        analysePhase(study.maps.front());
        std::filesystem::create_directories(path.parent_path());
        writeStudy(path, study);
    }
    return readStudy(path);
}

Study loadElectrogramPatient(const Path& folder, const Cohort& cohort, Index number) {
    return loadOrSimulate(
        folder / ("electrograms-" + fileNameOf(electrogramPatient(cohort, number, 0))),
        [&](std::uint64_t attempt) {
            Study study = simulatePatient(electrogramPatient(cohort, number, attempt));
            study.recordings.front().name = electrogramRecordings[0];
            return study;
        });
}

} // namespace atrialab
