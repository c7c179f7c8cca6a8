#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "study/arrays.h"

namespace atrialab {

struct FibMapTraining {
    Path workFolder; ///< Keeps the simulated patients and the checkpoint.
    Index patients = 176;
    double seconds = 10;
    Index steps = 5000;
    std::uint64_t seed = 1;
};

/// Trains FibMap on virtual patients and writes its weights. A stopped run resumes where it was.
void trainFibMap(const FibMapTraining& settings, const Path& output, const Progress& progress);

} // namespace atrialab
