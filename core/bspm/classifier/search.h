#pragma once

#include "base/progress.h"
#include "bspm/classifier/examples.h"
#include "bspm/classifier/rhythm_scores.h"

namespace atrialab {

inline constexpr int searchFolds = 5;

/// A fold for each example. All of an individual's share one, and each class is spread evenly.
std::vector<int> foldsByIndividual(const std::vector<RhythmLabel>& labels, std::uint64_t seed);

struct SearchResult {
    ForestSettings settings;
    std::vector<RhythmPrediction> heldOut; ///< Of each example, by the best settings.
};

/// The most accurate of 50 random settings, by cross-validation over individuals.
SearchResult searchForest(const RhythmExamples& examples, std::uint64_t seed,
                          const Progress& progress = {});

} // namespace atrialab
