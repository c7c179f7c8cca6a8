#pragma once

#include "denoise/corrections.h"
#include "io/read_options.h"

#include <QStringList>

namespace atrialab {

/// What the user has chosen for all files.
struct DenoisingSettings {
    QString model;         ///< As `--model` takes it; empty for the shipped weights.
    int furtherLevel = 0;  ///< In percent; 0 for none.
    Path spareCorrections; ///< For files beside which nothing can be written.

    /// These take in the corrections if `corrected`.
    QStringList arguments(bool corrected) const;
};

/// One recording of a file, and how `atrialab-cli denoise` is told to take the same one.
struct MapSource {
    Path path;
    std::string recording; ///< By default the first.
    std::optional<double> rateHz;
    bool holdsArrays = false;
    bool temporary = false;
    DenoisingSettings settings;

    QStringList denoiseArguments(const QString& output, bool corrected) const;
    Path correctionsToWrite() const;
    /// All that the command would apply.
    std::vector<BeatCorrection> corrections() const;
};

struct DenoisedCase {
    MapSource source;
    std::vector<std::string> recordingNames; ///< Of all in the file.
    std::vector<std::string> warnings;
    Recording raw; ///< Its rate may be `unknownRate`.
    Recording denoised;
    Findings findings;                            ///< Without corrections.
    std::string fingerprint;                      ///< Of the raw samples.
    std::vector<BeatCorrection> firstCorrections; ///< As they were when the result was read.

    /// Only the raw signals.
    static DenoisedCase open(MapSource source);

    /// Adds what the command wrote.
    void readResult(const Path& output);
};

} // namespace atrialab
