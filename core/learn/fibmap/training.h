#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "study/arrays.h"

namespace atrialab {

struct FibMapTraining {
    Path workFolder; ///< Keeps the simulated patients and the checkpoint.
    Index patients = 132;
    double seconds = 20;
    Index steps = 16000;
    std::uint64_t seed = 1;
    Path data;       ///< A lab's studies, in place of virtual patients.
    Path firstModel; ///< Weights to go on from.
    std::string device = "cpu";

    // For electrograms.
    Index encoderSteps = 8000;
    std::vector<Path> noise; ///< Recordings of drift and electrode motion.
};

/// Trains FibMap and writes its weights. A stopped run resumes where it was. A fifth of a lab's
/// patients are held out, and the returned words say how the weights do on those.
std::string trainFibMap(const FibMapTraining& settings, const Path& output,
                        const Progress& progress);

} // namespace atrialab
