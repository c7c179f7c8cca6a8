#include "ui/workspaces/denoising/denoised_case.h"

#include "denoise/denoised_note.h"
#include "denoise/finding_tables.h"
#include "denoise/map_files.h"
#include "io/signals/signal_table.h"
#include "ui/common/worker/job.h"

#include <QFileInfo>

namespace atrialab {

QStringList DenoisingSettings::arguments(bool corrected) const {
    QStringList words;
    if (!model.isEmpty())
        words << "--model=" + model;
    if (furtherLevel > 0)
        words << optionOf("apd", furtherLevel);
    if (!corrected)
        words << "--uncorrected";
    else if (QFileInfo::exists(spareCorrections.c_str()))
        words << optionOf("corrections", spareCorrections.string());
    return words;
}

Path MapSource::correctionsToWrite() const {
    const Path beside = correctionsBeside(path);
    return !temporary && QFileInfo(beside.parent_path().c_str()).isWritable()
               ? beside
               : settings.spareCorrections;
}

std::vector<BeatCorrection> MapSource::corrections() const {
    std::vector<BeatCorrection> all = readCorrections(correctionsBeside(path));
    std::ranges::move(readCorrections(settings.spareCorrections), std::back_inserter(all));
    return all;
}

QStringList MapSource::denoiseArguments(const QString& output, bool corrected) const {
    QStringList arguments{"denoise", QString::fromStdString(path.string()), "-o", output};
    if (!recording.empty())
        arguments << QString::fromStdString((holdsArrays ? "--variable=" : "--recording=") +
                                            recording);
    if (rateHz)
        arguments << QString::fromStdString(fmt::format("--rate={}", *rateHz));
    return arguments + settings.arguments(corrected);
}

DenoisedCase DenoisedCase::open(MapSource source) {
    return withFileContext(Path(source.path), [&] {
        const Contents contents(source.path);
        ReadOptions options{.rateHz = source.rateHz};
        Study study = inspectMapSignals(contents, options);
        DenoisedCase opened;
        for (const Recording& recording : study.recordings)
            opened.recordingNames.push_back(recording.name);
        if (source.recording.empty())
            source.recording = opened.recordingNames.front();
        source.holdsArrays = contents.holdsArraysOfOneFile();
        if (source.holdsArrays && study.recordings.size() > 1) {
            options.variable = source.recording;
            study = inspectMapSignals(contents, options);
        }
        opened.raw = takeMapRecording(study, source.recording);
        opened.warnings = study.warnings;
        if (wasDenoised(source.path, opened.raw))
            opened.warnings.emplace_back("This was denoised before, so what is called raw is not, "
                                         "and the intervals are too narrow.");
        opened.fingerprint = fingerprintOfSamples(opened.raw);
        opened.source = source;
        return opened;
    });
}

void DenoisedCase::readResult(const Path& output) {
    denoised = std::move(readSignalTable(output).recordings.front());
    if (denoised.channels.size() != raw.channels.size() ||
        denoised.sampleCount() != raw.sampleCount())
        throw Error("{}: the file changed while it was denoised; open it again",
                    source.path.string());
    findings = readFindings(output, raw);
    firstCorrections = source.corrections();
    const std::vector<BeatCorrection> beside = readCorrections(correctionsBeside(source.path));
    Findings trial = findings;
    if (const Index lost = std::ssize(beside) - applyCorrections(trial, fingerprint, beside);
        lost > 0)
        warnings.push_back(fmt::format(
            "{} of this file's corrections are for other beats, other samples or another rate.",
            lost));
}

} // namespace atrialab
