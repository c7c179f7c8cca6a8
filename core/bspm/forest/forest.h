#pragma once

#include "bspm/rhythm_classes.h"

#include <cstdint>

namespace atrialab {

class Hdf5Group;

/// Labelled windows of leads.
struct RhythmExamples {
    Frames features; ///< [example, feature]
    std::vector<RhythmLabel> labels;

    RhythmExamples subset(const std::vector<Index>& rows) const;
};

struct ForestSettings {
    static constexpr int treeCount = 250;

    double featureShare = 0.1; ///< Of those that each split chooses among.
    int depth = 25;
    double smallestSplit = 0; ///< A node with a smaller share of the examples is a leaf.

    std::string inWords() const;
};

/// A random forest (Breiman 2001). OpenCV grows it; it is kept as plain arrays.
class Forest {
public:
    Forest() = default;
    Forest(const RhythmExamples& examples, const ForestSettings& settings, std::uint64_t seed);

    /// Refuses trees that lead nowhere, or to a feature beyond `featureCount`.
    Forest(const Hdf5Group& group, Index featureCount);
    void write(const Hdf5Group& group) const;

    /// The forest that would have grown with a smaller depth or a larger smallest split.
    Forest pruned(const ForestSettings& settings) const;

    /// The shares of the trees' votes, with half a vote more for each so that none is zero.
    ClassProbabilities probabilities(const Eigen::RowVectorXf& features) const;

private:
    /// Those with `feature` at most `threshold` go on to the next node, the others to `above`.
    struct Node {
        int feature = -1; ///< Negative in a leaf.
        int above = 0;
        int vote = 0;
        float threshold = 0;
        float exampleShare = 0;
    };

    template <typename Visit>
    void walk(int root, const float* features, const Visit& visit) const;
    void copyBranch(const Forest& from, int node, int depth, double smallestSplit);

    std::vector<int> roots_;
    std::vector<Node> nodes_;
};

} // namespace atrialab
