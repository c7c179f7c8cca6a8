#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

struct DenoiseRequest {
    Path input;
    Path output; ///< .csv, .edf or .hea. The tables of beats and marks go beside it.
    ReadOptions reading;
    std::string recording; ///< By default the first.
    Path model;            ///< By default the shipped one.
    bool force = false;    ///< Also denoise what is not like a MAP.
};

struct DenoiseResult {
    std::string summary;
    std::vector<std::string> warnings;
};

DenoiseResult denoiseFile(const DenoiseRequest& request, const Progress& progress);

} // namespace atrialab
