#include "jobs/denoise_folder.h"

#include "denoise/analysis/summary.h"
#include "denoise/denoised_note.h"
#include "denoise/denoiser.h"
#include "denoise/map_files.h"
#include "io/questions.h"
#include "io/text.h"
#include "learn/denoiser/denoiser_model.h"

namespace atrialab {
namespace {

bool isMapSummary(const Path& path) {
    return std::filesystem::is_regular_file(path) &&
           readBytes(path, 64).starts_with("file,recording,number,channel,");
}

/// Returns how many of its recordings have beats.
Index addToMapSummary(SummaryTable& table, const DenoiseRequest& request, const WindowModel& model,
                      std::vector<std::string>& warnings, const Progress& progress) {
    const std::string file = request.input.filename().string();
    Study study = readMapSignals(Contents(request.input), request.reading);
    Index measured = 0;
    MapCorrections corrections(request);
    for (Recording& recording : study.recordings) {
        if (!request.recording.empty() && recording.name != request.recording)
            continue;
        if (wasDenoised(request.input, recording)) {
            table.addProblem(file, recording.name, "left out, as it is already denoised");
            continue;
        }
        const std::string identity = fingerprintOfSamples(recording);
        Findings findings = denoise(recording, model, request.force, progress, request.moreLevels);
        corrections.applyTo(findings, identity);
        table.add(file, recording, findings);
        measured += findings.beats.empty() ? 0 : 1;
    }
    corrections.addWarningTo(study.warnings);
    if (measured == 0)
        study.warnings.emplace_back("No beats were measured.");
    for (const std::string& warning : study.warnings)
        warnings.push_back(fmt::format("{}: {}", file, warning));
    return measured;
}

} // namespace

DenoiseResult summariseMapFolder(const DenoiseRequest& request, const Progress& progress) {
    if (keyOf(request.output.extension().string()) != "csv")
        throw Error("{}: the table's extension must be .csv", request.output.string());
    FolderEntries entries = recordingsAt(request.input);
    std::erase_if(entries.readable, isMapSummary);
    checkOutput(request.output, {entries.readable.begin(), entries.readable.end()});
    const LoadedDenoiser denoiser = loadDenoiser(request.model);

    SummaryTable table(request.moreLevels, request.protocol, denoisedBy(denoiser.fingerprint));
    DenoiseResult result;
    Index measured = 0;
    const double share = 1 / static_cast<double>(entries.readable.size());
    double done = 0;
    for (const Path& path : entries.readable) {
        DenoiseRequest one = request;
        one.input = path;
        try {
            measured += addToMapSummary(table, one, denoiser.model, result.warnings,
                                        progress.part(done, done + share));
        } catch (const Error& failure) {
            table.addProblem(path.filename().string(), "", failure.what());
            result.warnings.push_back(
                fmt::format("{} was left out: {}", path.filename().string(), failure.what()));
        }
        done += share;
    }
    for (const Path& path : entries.unknown)
        table.addProblem(path.filename().string(), "", "in no format that AtriaLab reads");
    if (measured == 0)
        throw Error("{}: no recording here has MAPs that could be measured. {}",
                    request.input.string(), fmt::join(result.warnings, " "));
    table.write(request.output);
    result.summary = fmt::format("{}: {} recording{} with MAPs, from {} file{}",
                                 request.output.string(), measured, measured == 1 ? "" : "s",
                                 entries.readable.size(), entries.readable.size() == 1 ? "" : "s");
    return result;
}

} // namespace atrialab
