#include "cohort/driver_cohort.h"

#include "cohort/electrogram_cohort.h"
#include "simulate/shared_sweep.h"

namespace atrialab {
namespace {

PatientSettings driverPatient(const Cohort& cohort, Index number, std::uint64_t attempt) {
    using enum Rhythm;
    using enum CellModel;
    using enum RotorBehaviour;
    constexpr double dwellS = 2;
    constexpr std::array<PatientKind, 10> kinds{{{AfAnchored, MitchellSchaeffer},
                                                 {AfFocal, MitchellSchaeffer},
                                                 {Flutter, FentonKarma},
                                                 {AfRotors, MitchellSchaeffer, Breakup},
                                                 {Focal, FentonKarma},
                                                 {AfRotors, AlievPanfilov, Stable},
                                                 {AfAnchored, MitchellSchaeffer},
                                                 {AfFibrosis, FentonKarma, Meandering},
                                                 {AfFocal, AlievPanfilov},
                                                 {Flutter, MitchellSchaeffer}}};
    const auto [rhythm, cellModel, rotors] = kinds[number % kinds.size()];
    const std::uint64_t seed = firstSeedOf(cohort.role) + 700'000'000 + 100'000 * attempt + number;
    const Index turn = number + number / std::ssize(kinds);
    PatientSettings settings{.rhythm = rhythm,
                             .seconds = dwellS * std::ceil(cohort.seconds / dwellS),
                             .seed = seed,
                             .cellModel = cellModel,
                             .rotors = rotors,
                             .sweep = {.dwellS = dwellS},
                             .bunching = std::max(0.0, Random(seed, 3).uniform(-0.8, 0.8)),
                             .signalType =
                                 turn % 3 == 2 ? SignalType::Bipolar : SignalType::Unipolar,
                             .edgeMm = 1.25,
                             .truthNodes = 1000,
                             .varied = turn % 4 == 3};
    if (!cohort.anatomies.empty() && turn % 2 == 0)
        settings.mesh = cohort.anatomies[number / 2 % cohort.anatomies.size()];
    return settings;
}

} // namespace

Study loadDriverPatient(const Path& folder, const Cohort& cohort, Index number) {
    return loadOrSimulate(
        folder / ("drivers-" + fileNameOf(driverPatient(cohort, number, 0))),
        [&](std::uint64_t attempt) {
            const PatientSettings settings = driverPatient(cohort, number, attempt);
            const auto [star, grid] =
                Random(settings.seed, 8)
                    .shuffled(std::array{SignalType::Unipolar, SignalType::Bipolar});
            Study study =
                simulateWithWholeSweeps(settings, {{driverRecordings[1], Catheter::Star, star},
                                                   {driverRecordings[2], Catheter::Grid, grid}});
            if (isDriven(settings.rhythm) && study.maps.front().drivers.empty())
                throw Error("the driver of a virtual patient did not last");
            study.recordings.front().name = driverRecordings[0];
            return study;
        });
}

} // namespace atrialab
