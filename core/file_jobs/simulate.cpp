#include "file_jobs/simulate.h"

#include "base/counted_tasks.h"
#include "file_jobs/import.h"
#include "io/study/study_file.h"

namespace atrialab {

Study simulateStudy(const PatientSettings& settings, const Progress& progress) {
    Study study = simulatePatient(settings, progress);
    placeRecordings(study, "");
    return study;
}

std::vector<std::string> simulateCohort(const PatientSettings& first,
                                        const std::vector<Rhythm>& rhythms, Index count,
                                        const Path& folder, const Progress& progress) {
    std::error_code failure;
    std::filesystem::create_directories(folder, failure);
    if (failure)
        throw Error("{}: a cohort needs a folder, and this cannot be made: {}", folder.string(),
                    failure.message());
    checkOutput(folder / "cohort.csv");

    std::vector<std::string> rows(count);
    std::vector<std::vector<std::string>> kept(count);
    runCounted(count, progress, "Simulating patients", [&](Index number) {
        PatientSettings settings = first;
        settings.seed += number;
        settings.rhythm = rhythms[number % rhythms.size()];
        const std::string name = fmt::format("{}-{}.h5", nameOf(settings.rhythm), settings.seed);
        Study study = withFileContext(folder / name, [&] { return simulateStudy(settings); });
        kept[number] = writeStudy(folder / name, study);
        Provenance& made = study.maps.front().provenance;
        rows[number] =
            fmt::format("{},synthetic,{},{},{},{},{}\n", name, made["rhythm"], made["seed"],
                        made["cell_model"], made["rotors"], made["cycle_hz"]);
    });
    writeText(folder / "cohort.csv",
              fmt::format("study,origin,rhythm,seed,cell_model,rotors,cycle_hz\n{}",
                          fmt::join(rows, "")));
    std::vector<std::string> warnings;
    for (std::vector<std::string>& own : kept)
        std::ranges::move(own, std::back_inserter(warnings));
    return warnings;
}

} // namespace atrialab
