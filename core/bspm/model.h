#pragma once

#include "bspm/classifier/discriminant.h"
#include "bspm/classifier/kernel_scores.h"
#include "bspm/classifier/novelty.h"
#include "bspm/classifier/trial.h"
#include "bspm/features/windows.h"
#include "io/files.h"

#include <variant>

namespace atrialab {

struct RhythmVerdict {
    RhythmClass rhythm = RhythmClass::Unknown;
    /// All equal if the rhythm is unknown.
    ClassProbabilities probabilities = ClassProbabilities::Constant(1.0F / rhythmClassCount);
    std::string reason; ///< Why it is unknown.
};

struct RhythmModel {
    Index componentCount = 0;
    std::variant<Discriminant, KernelScores> discriminant;
    Forest forest;   ///< Of the features, followed by the discriminant's scores.
    Novelty novelty; ///< Of the spectral features.
    Origin trainedOn = Origin::Synthetic;
    Provenance provenance;
    std::vector<RhythmTrial> trials; ///< Its cross-validation.

    /// The forest's answer, however unlike its training data the window is.
    RhythmVerdict vote(const WindowDescription& window) const;

    /// The vote, or else `Unknown`.
    RhythmVerdict judge(const WindowDescription& window) const;

    /// What its answers must not be read without.
    std::string caveat() const;
};

void writeRhythmModel(const Path& path, const RhythmModel& model);

/// An empty path means the shipped model.
RhythmModel readRhythmModel(const Path& path = {});

} // namespace atrialab
