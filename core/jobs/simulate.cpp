#include "jobs/simulate.h"

#include "base/parallel.h"
#include "io/study/study_file.h"
#include "jobs/import.h"

#include <mutex>

namespace atrialab {

Study simulateStudy(const PatientSettings& settings, const Progress& progress) {
    Study study = simulatePatient(settings, progress);
    placeRecordings(study, "");
    return study;
}

void simulateCohort(const PatientSettings& first, const std::vector<Rhythm>& rhythms, Index count,
                    const Path& folder, const Progress& progress) {
    std::error_code failure;
    std::filesystem::create_directories(folder, failure);
    if (failure)
        throw Error("{}: a cohort needs a folder, and this cannot be made: {}", folder.string(),
                    failure.message());
    checkOutput(folder / "cohort.csv");

    std::vector<std::string> rows(count);
    std::mutex reporting;
    double done = 0;
    parallelFor(count, [&](Index number) {
        PatientSettings settings = first;
        settings.seed += number;
        settings.rhythm = rhythms[number % rhythms.size()];
        const std::string name = fmt::format("{}-{}.h5", nameOf(settings.rhythm), settings.seed);
        Study study = withFileContext(folder / name, [&] { return simulateStudy(settings); });
        writeStudy(folder / name, study);
        Provenance& made = study.maps.front().provenance;
        rows[number] =
            fmt::format("{},synthetic,{},{},{},{},{}\n", name, made["rhythm"], made["seed"],
                        made["cell_model"], made["rotors"], made["cycle_hz"]);
        const std::scoped_lock turn(reporting);
        progress(++done / static_cast<double>(count), "Simulating patients");
    });
    writeText(folder / "cohort.csv",
              fmt::format("study,origin,rhythm,seed,cell_model,rotors,cycle_hz\n{}",
                          fmt::join(rows, "")));
}

} // namespace atrialab
