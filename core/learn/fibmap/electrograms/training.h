#pragma once

#include "learn/fibmap/training.h"

namespace atrialab {

/// Trains FibMap for electrograms and writes its weights: first the encoder, against the tissue
/// under each electrode, and then the wave network on what the encoder reads. A stopped run
/// resumes.
void trainOnElectrograms(const FibMapTraining& settings, const Path& output,
                         const Progress& progress);

} // namespace atrialab
