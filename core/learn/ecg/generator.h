#pragma once

#include "base/progress.h"
#include "ecg/synthesis/generator_settings.h"
#include "io/files.h"

namespace atrialab {

/// Synthetic ECGs from the generator in `model`, or else the shipped one.
std::vector<Ecg> generateEcgs(const std::vector<EcgOrder>& orders, const Path& model,
                              const Progress& progress);

struct GeneratorTraining {
    std::map<EcgStage, StageSettings> settings;
    std::uint64_t seed = 1;
    Path workFolder; ///< Keeps the checkpoints.

    /// Goes on with this stage alone and writes no weights, so that two machines can share a run.
    std::optional<EcgStage> only;
    Path start; ///< Weights to go on from, as far as their shapes agree.
};

/// A stopped run resumes where it was. The work folder also gets the generator as it was after 0,
/// 50, 100, 200 and so on steps, as step-N.h5.
void trainEcgGenerator(const GeneratorTraining& training, TrainingParts parts, const Path& output,
                       const Progress& progress);

/// What a generator makes that knows only the covariance of `parts`, and has taken no step.
std::vector<Ecg> sampleUntrainedGenerator(const TrainingParts& parts,
                                          const std::vector<EcgOrder>& orders);

} // namespace atrialab
