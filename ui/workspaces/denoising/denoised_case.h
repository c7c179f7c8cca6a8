#pragma once

#include "denoise/findings.h"
#include "io/read_options.h"

#include <QStringList>

namespace atrialab {

/// One recording of a file, and how `atrialab-cli denoise` is told to take the same one.
struct MapSource {
    Path path;
    std::string recording; ///< By default the first.
    std::optional<double> rateHz;
    bool holdsArrays = false;

    QStringList denoiseArguments(const QString& output) const;
};

struct DenoisedCase {
    MapSource source;
    std::vector<std::string> recordingNames; ///< Of all in the file.
    std::vector<std::string> warnings;
    Recording raw; ///< Its rate may be `unknownRate`.
    Recording denoised;
    Findings findings;

    /// Only the raw signals.
    static DenoisedCase open(MapSource source);

    /// Adds what the command wrote.
    void readResult(const Path& output);
};

} // namespace atrialab
