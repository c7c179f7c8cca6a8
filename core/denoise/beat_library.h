#pragma once

#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

/// Beats that count as clean: upright, at 1 kHz, and one window each.
struct PatientBeats {
    std::string name;
    std::vector<Signal> beats;
    std::vector<Signal> residuals;
};

/// Each file in the folder is one patient, and so is each folder in it; a file alone is one too.
/// Continuous channels are cut into beats. What is left out, and why, goes to `warnings`.
std::vector<PatientBeats> readPatientBeats(const Path& path, const ReadOptions& options,
                                           std::vector<std::string>& warnings);

/// From random numbers that no training run draws.
std::vector<PatientBeats> simulatePatientBeats(Index patients, Index beatsEach);

} // namespace atrialab
