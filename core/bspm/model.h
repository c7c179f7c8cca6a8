#pragma once

#include "bspm/features.h"
#include "bspm/judging/novelty.h"
#include "bspm/judging/trial.h"
#include "io/files.h"

namespace atrialab {

struct RhythmVerdict {
    RhythmClass rhythm = RhythmClass::Unknown;
    /// All equal if the rhythm is unknown.
    ClassProbabilities probabilities = ClassProbabilities::Constant(1.0F / rhythmClassCount);
    std::string reason; ///< Why it is unknown.
};

struct RhythmModel {
    Index componentCount = 0;
    Forest forest;
    Novelty novelty;
    Origin trainedOn = Origin::Synthetic;
    Provenance provenance;
    std::vector<RhythmTrial> trials; ///< Its cross-validation.

    RhythmVerdict judge(const WindowDescription& window) const;

    /// What its answers must not be read without.
    std::string caveat() const;
};

void writeRhythmModel(const Path& path, const RhythmModel& model);

/// An empty path means the shipped model.
RhythmModel readRhythmModel(const Path& path = {});

} // namespace atrialab
