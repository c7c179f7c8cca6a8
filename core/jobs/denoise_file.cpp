#include "jobs/denoise_file.h"

#include "base/statistics.h"
#include "base/version.h"
#include "denoise/analysis/summary.h"
#include "denoise/denoised_note.h"
#include "denoise/denoiser.h"
#include "denoise/finding_tables.h"
#include "denoise/map_files.h"
#include "io/signals/edf.h"
#include "io/signals/signal_table.h"
#include "io/signals/units_file.h"
#include "io/signals/wfdb.h"
#include "io/text.h"
#include "learn/denoiser/denoiser_model.h"

namespace atrialab {
namespace {

void checkDenoiseOutputs(const DenoiseRequest& request, const std::string& extension,
                         const Contents& contents) {
    if (extension != "csv" && extension != "edf" && extension != "hea")
        throw Error("{}: the extension must be .csv, .edf or .hea (WFDB)", request.output.string());
    std::vector<Path> outputs =
        extension == "hea" ? wfdbOutputsOf(request.output) : std::vector{request.output};
    outputs.insert(outputs.end(), {beatTableBeside(request.output), markTableBeside(request.output),
                                   summaryTableBeside(request.output), noteBeside(request.output)});
    for (const Path& output : outputs) {
        checkOutput(output, {request.input, request.corrections});
        contents.protect(output);
    }
}

/// Refuses a recording of which nothing could be denoised, for lack of a signal.
void requireSomeSignal(const Recording& recording, const Findings& findings) {
    Index lacking = 0;
    bool flat = false;
    for (const Mark& mark : findings.marks) {
        flat = flat || mark.kind == Mark::Kind::Flat;
        lacking += mark.kind == Mark::Kind::Flat || mark.kind == Mark::Kind::TooShort
                       ? mark.samples.size()
                       : 0;
    }
    if (lacking < recording.sampleCount() * std::ssize(recording.channels))
        return;
    if (flat)
        throw Error(
            "the signals are flat, so there is nothing to denoise; check the export's channels");
    throw Error(
        "the signals are empty or too short: a beat needs at least {:.0f} ms of samples. Each "
        "column must be one beat or one channel",
        1000 * shortestSignalS);
}

void warnOfMarks(const Recording& recording, const Findings& findings,
                 const DenoiseRequest& request, std::vector<std::string>& warnings) {
    const std::array sayings{
        "Truncated samples were filled in by the model, and are not measured",
        request.force ? "What is not a MAP was denoised all the same, and may now look like one"
                      : "What is not a MAP was left as it is (--force denoises it)",
        "Flat samples were left as they are",
        "What is empty or too short for a beat was left as it is"};
    std::map<Mark::Kind, std::vector<std::string>> channels;
    for (const Mark& mark : findings.marks)
        if (auto& names = channels[mark.kind];
            names.empty() || names.back() != recording.channels[mark.channel].name)
            names.push_back(recording.channels[mark.channel].name);
    for (auto& [kind, names] : channels) {
        constexpr std::size_t mostNamed = 5;
        const std::string more =
            names.size() > mostNamed ? fmt::format(" and {} more", names.size() - mostNamed) : "";
        names.resize(std::min(names.size(), mostNamed));
        warnings.push_back(fmt::format(
            "{}: in {}{}. {} says where.", sayings.at(static_cast<std::size_t>(kind)),
            fmt::join(names, ", "), more, markTableBeside(request.output).filename().string()));
    }
    if (const auto odd = std::ranges::count(findings.beats, false, &MapBeat::likeMap); odd > 0)
        warnings.push_back(
            fmt::format("{} of the beats are not like a MAP; their like_map is 0.", odd));
    if (const auto wide = std::ranges::count(findings.beats, ApdFlag::Uncertain,
                                             [](const MapBeat& beat) { return beat.flagOf(90); });
        wide > 0)
        warnings.push_back(fmt::format("APD90 is uncertain by more than {} ms in {} of {} beats; "
                                       "apd90_flag says which, and the summary leaves them out.",
                                       widestTrustedMarginMs, wide, findings.beats.size()));
}

std::string beatsInWords(const Recording& recording, const std::vector<MapBeat>& beats) {
    if (beats.empty())
        return "no beats";
    const auto medianOf = [&](const auto& measure, const std::string& unit) -> std::string {
        std::vector<double> values;
        values.reserve(beats.size());
        for (const MapBeat& beat : beats)
            if (beat.edit != BeatEdit::Rejected)
                values.push_back(std::invoke(measure, beat.measures));
        const double middle = median(values);
        return std::isnan(middle) ? "not reached" : fmt::format("{:.4g} {}", middle, unit);
    };
    const auto apd = [](int percent) {
        return [percent](const BeatMeasures& beat) { return beat.apdMs(percent); };
    };
    std::string words = fmt::format("{} beat{}; median APD30 {}, APD50 {}, APD90 {}", beats.size(),
                                    beats.size() == 1 ? "" : "s", medianOf(apd(30), "ms"),
                                    medianOf(apd(50), "ms"), medianOf(apd(90), "ms"));
    const std::string& unit = recording.channels[beats.front().channel].unit;
    if (std::ranges::all_of(beats, [&](const MapBeat& beat) {
            return recording.channels[beat.channel].unit == unit;
        }))
        words += fmt::format(", amplitude {}, upstroke velocity {}",
                             medianOf(&BeatMeasures::amplitude, unit),
                             medianOf(&BeatMeasures::upstrokePerS, unit + "/s"));
    return words;
}

} // namespace

MapCorrections::MapCorrections(const DenoiseRequest& request) {
    if (!request.corrections.empty() && !std::filesystem::exists(request.corrections))
        throw Error("{}: there is no such file of corrections", request.corrections.string());
    for (const Path& path : {correctionsBeside(request.input), request.corrections})
        if (!request.uncorrected && !path.empty())
            files_.push_back({path, readCorrections(path)});
}

void MapCorrections::applyTo(Findings& findings, const std::string& identity) {
    for (File& file : files_)
        file.applied += applyCorrections(findings, identity, file.corrections);
}

void MapCorrections::addWarningTo(std::vector<std::string>& warnings) const {
    for (const File& file : files_)
        if (!file.corrections.empty())
            warnings.push_back(
                fmt::format("{} of the {} corrections in {} were applied{}.", file.applied,
                            file.corrections.size(), file.path.filename().string(),
                            file.applied < std::ssize(file.corrections)
                                ? "; the others are for other beats, other samples or another rate"
                                : ""));
}

std::string denoisedBy(const std::string& fingerprint) {
    return fmt::format("AtriaLab {} with {}", programVersion(), fingerprint);
}

DenoiseResult denoiseFile(const DenoiseRequest& request, const Progress& progress) {
    progress(0, "Reading");
    const std::string extension = keyOf(request.output.extension().string());
    const Contents contents(request.input);
    checkDenoiseOutputs(request, extension, contents);
    const LoadedDenoiser denoiser = loadDenoiser(request.model);
    MapCorrections corrections(request);
    Recording recording;
    Findings findings;
    std::vector<std::string> warnings;
    withFileContext(request.input, [&] {
        Study study = readMapSignals(contents, request.reading);
        recording = takeMapRecording(study, request.recording);
        warnings = std::move(study.warnings);
        if (wasDenoised(request.input, recording))
            warnings.emplace_back("This was denoised before. Its noise can no longer be seen, so "
                                  "the intervals are too narrow; denoise the original instead.");
        const std::string identity = fingerprintOfSamples(recording);
        findings = denoise(recording, denoiser.model, request.force, progress.part(0.1, 0.9),
                           request.moreLevels);
        corrections.applyTo(findings, identity);
        requireSomeSignal(recording, findings);
    });
    warnOfMarks(recording, findings, request, warnings);
    corrections.addWarningTo(warnings);

    progress(0.9, "Writing");
    // The marks go first, so that filled samples are never on disk without them.
    const std::string madeBy = denoisedBy(denoiser.fingerprint);
    writeFindings(request.output, recording, findings, madeBy);
    SummaryTable summary(request.moreLevels, request.protocol, madeBy);
    // A file's name often names the patient.
    summary.add("", recording, findings);
    summary.write(summaryTableBeside(request.output));
    for (const Mark& mark : findings.marks)
        recording.events.push_back(
            {recording.timeline.timeS(mark.samples.first),
             recording.timeline.secondsIn(mark.samples.size()),
             recording.channels[mark.channel].name + ": " + nameOf(mark.kind)});
    std::ranges::stable_sort(recording.events, {}, &Event::timeS);
    markAsDenoised(recording, madeBy, extension == "edf");
    if (extension == "edf")
        std::ranges::move(writeEdf(request.output, recording), std::back_inserter(warnings));
    else if (extension == "hea")
        writeWfdb(request.output, recording);
    else
        writeSignalTable(request.output, recording);
    if (extension == "csv")
        writeUnitsBeside(request.output, recording);
    writeDenoisedNote(request.output, recording, findings, request.force, madeBy);
    return {fmt::format("{}: {} channel{} of {} samples at {:.6g} Hz, from {} data\n{}: {}",
                        request.output.string(), recording.channels.size(),
                        recording.channels.size() == 1 ? "" : "s", recording.sampleCount(),
                        recording.timeline.rateHz, nameOf(recording.origin),
                        beatTableBeside(request.output).string(),
                        beatsInWords(recording, findings.beats)),
            warnings};
}

} // namespace atrialab
