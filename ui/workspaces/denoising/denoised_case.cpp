#include "ui/workspaces/denoising/denoised_case.h"

#include "denoise/map_files.h"
#include "io/signals/signal_table.h"

namespace atrialab {

QStringList MapSource::denoiseArguments(const QString& output) const {
    QStringList arguments{"denoise", QString::fromStdString(path.string()), "-o", output};
    if (!recording.empty())
        arguments << QString::fromStdString((holdsArrays ? "--variable=" : "--recording=") +
                                            recording);
    if (rateHz)
        arguments << QString::fromStdString(fmt::format("--rate={}", *rateHz));
    return arguments;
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
}

} // namespace atrialab
