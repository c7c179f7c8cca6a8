#pragma once

#include "base/progress.h"
#include "ecg/ecg.h"
#include "ecg/quality.h"
#include "io/files.h"

namespace atrialab {

/// ECGs by their `EcgQuality`.
using QualityExamples = std::array<std::vector<Ecg>, ecgQualityCount>;

/// Trains the five networks one after another. A stopped run resumes where it was.
void trainEcgEvaluator(QualityExamples examples, Index steps, const Path& workFolder,
                       const Path& output, const Progress& progress);

/// [sample, lead] in mV, from a small GAN during the second half of a run that is far too short.
std::vector<Frames> sampleUndertrainedGan(const std::vector<Ecg>& real, Index steps, Index count,
                                          std::uint64_t seed, const Progress& progress);

} // namespace atrialab
