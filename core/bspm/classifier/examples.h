#pragma once

#include "bspm/rhythm_classes.h"
#include "forest/forest.h"

namespace atrialab {

/// Labelled windows of leads.
struct RhythmExamples {
    Frames features; ///< [example, feature]
    std::vector<RhythmLabel> labels;

    RhythmExamples subset(const std::vector<Index>& rows) const;
    Forest growForest(const ForestSettings& settings, std::uint64_t seed) const;
};

} // namespace atrialab
