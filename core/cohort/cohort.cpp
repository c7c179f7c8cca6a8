#include "cohort/cohort.h"

#include "base/parallel.h"
#include "io/study_file.h"
#include "mapping/activations.h"

#include <mutex>

namespace atrialab {

PatientSettings cohortPatient(CohortRole role, Index number, double seconds) {
    using enum Rhythm;
    using enum SignalType;
    constexpr std::array rhythms{AfRotors,   AfFibrosis, Focal,    AfRotors, Flutter, AfRotors,
                                 AfFibrosis, Sinus,      AfRotors, Focal,    AfRotors};
    constexpr std::array types{Potential, Unipolar, Potential, Bipolar, Potential};
    const bool test = role == CohortRole::Test;
    // Far from the seeds that people type, so that their virtual patients are unseen ones.
    const std::uint64_t seed = (test ? 2'000'000'000 : 1'000'000'000) + number;
    Random random(seed, 3);
    return {.rhythm = rhythms[number % rhythms.size()],
            .seconds = seconds,
            .seed = seed,
            .anatomy = random.chance(0.6) ? AnatomyKind::LeftAtrium : AnatomyKind::Shell,
            .cellModel = static_cast<CellModel>(number % (test ? 3 : 2)),
            .catheter = std::nullopt,
            .signalType = types[number % types.size()],
            .edgeMm = test ? 1.1 : 1.35,
            .truthNodes = test ? 500 : std::lround(random.logUniform(300, 700))};
}

SurfaceMap wholeWallWaveform(const PatientSettings& settings) {
    Study study = simulatePatient(settings);
    SurfaceMap map = std::move(study.maps.front());
    map.name = "waveform";
    map.provenance["signal_type"] = nameOf(settings.signalType);
    if (settings.signalType != SignalType::Potential) {
        const Activations activations = extractActivations(study.recordings.front());
        map.values = toFrames(activations, map.mesh.vertexCount());
        map.unit = activations.unit;
    }
    return map;
}

std::vector<SurfaceMap> loadCohort(const Path& folder, CohortRole role, Index count, double seconds,
                                   const Progress& progress) {
    std::filesystem::create_directories(folder);
    std::vector<SurfaceMap> cohort(count);
    std::mutex reporting;
    double done = 0;
    parallelFor(count, [&](Index number) {
        const PatientSettings settings = cohortPatient(role, number, seconds);
        const Path path = folder / fmt::format("patient-{}-{}s.h5", settings.seed, seconds);
        if (!std::filesystem::exists(path))
            writeStudy(path, {.maps = {wholeWallWaveform(settings)}});
        cohort[number] = std::move(readStudy(path).maps.at(0));
        const std::scoped_lock turn(reporting);
        progress(++done / static_cast<double>(count), "Simulating patients");
    });
    return cohort;
}

} // namespace atrialab
