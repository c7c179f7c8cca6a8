#pragma once

#include "study/arrays.h"

#include <cstdint>

namespace atrialab {

class Hdf5Group;

struct ForestSettings {
    double featureShare = 0.1; ///< Of those that each split chooses among.
    int depth = 25;
    double smallestSplit = 0; ///< A node with a smaller share of the examples is a leaf.
    int treeCount = 250;

    std::string inWords() const;
};

/// A random forest (Breiman 2001). OpenCV grows it; it is kept as plain arrays.
class Forest {
public:
    Forest() = default;

    /// From [example, feature] and each example's class, which is below `classCount`. It grows on
    /// the calling thread, so several may grow side by side.
    Forest(const Frames& features, const std::vector<int>& classes, int classCount,
           const ForestSettings& settings, std::uint64_t seed);

    /// Refuses trees that lead nowhere, or to a feature or a class beyond these counts.
    Forest(const Hdf5Group& group, Index featureCount, int classCount);
    void write(const Hdf5Group& group) const;

    /// The forest that would have grown with a smaller depth or a larger smallest split.
    Forest pruned(const ForestSettings& settings) const;

    /// The shares of the trees' votes, with half a vote more for each so that none is zero.
    Eigen::RowVectorXf probabilities(const Eigen::RowVectorXf& features) const;

    /// The class with the most votes.
    int answer(const Eigen::RowVectorXf& features) const;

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

    int classCount_ = 0;
    std::vector<int> roots_;
    std::vector<Node> nodes_;
};

} // namespace atrialab
