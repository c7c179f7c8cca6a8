#pragma once

#include "base/progress.h"
#include "denoise/analysis/restitution.h"
#include "denoise/corrections.h"
#include "io/read_options.h"

#include <optional>

namespace atrialab {

struct DenoiseRequest {
    Path input;
    Path output; ///< .csv, .edf or .hea. The tables of beats and marks go beside it.
    ReadOptions reading;
    std::string recording; ///< By default the first.
    Path model;            ///< By default the shipped one.
    bool force = false;    ///< Also denoise what is not like a MAP.
    ApdLevels moreLevels;
    std::optional<PacingProtocol> protocol; ///< By default what the cycles show.
    Path corrections; ///< Applied after those beside the input; they may be for other inputs too.
    bool uncorrected = false;
};

struct DenoiseResult {
    std::string summary;
    std::vector<std::string> warnings;
};

/// A person's corrections of one input.
class MapCorrections {
public:
    explicit MapCorrections(const DenoiseRequest& request);

    void applyTo(Findings& findings, const std::string& identity);
    /// Says how many were applied, and how many found no beat.
    void addWarningTo(std::vector<std::string>& warnings) const;

private:
    struct File {
        Path path;
        std::vector<BeatCorrection> corrections;
        Index applied = 0;
    };

    std::vector<File> files_;
};

/// Names the program and the weights.
std::string denoisedBy(const std::string& fingerprint);

DenoiseResult denoiseFile(const DenoiseRequest& request, const Progress& progress);

} // namespace atrialab
