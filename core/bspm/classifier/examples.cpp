#include "bspm/classifier/examples.h"

namespace atrialab {

RhythmExamples RhythmExamples::subset(const std::vector<Index>& rows) const {
    RhythmExamples some{features(rows, Eigen::indexing::all)};
    for (const Index row : rows)
        some.labels.push_back(labels[row]);
    return some;
}

Forest RhythmExamples::growForest(const ForestSettings& settings, std::uint64_t seed) const {
    std::vector<int> classes(labels.size());
    std::ranges::transform(labels, classes.begin(),
                           [](const RhythmLabel& label) { return static_cast<int>(label.rhythm); });
    return {features, classes, rhythmClassCount, settings, seed};
}

} // namespace atrialab
