#include "forest/forest.h"

#include "io/hdf5.h"

#include <opencv2/ml.hpp>

namespace atrialab {
namespace {

cv::Ptr<cv::ml::RTrees> growTrees(Frames features, const std::vector<int>& classes,
                                  const ForestSettings& settings, std::uint64_t seed) {
    const auto featureCount = static_cast<int>(features.cols());
    auto trees = cv::ml::RTrees::create();
    trees->setMaxDepth(settings.depth);
    trees->setMinSampleCount(2);
    trees->setActiveVarCount(static_cast<int>(std::ceil(settings.featureShare * featureCount)));
    trees->setTermCriteria({cv::TermCriteria::COUNT, settings.treeCount, 0});
    cv::theRNG() = cv::RNG(seed + 1); // This thread's; the trees draw from it.
    trees->train(cv::Mat(static_cast<int>(features.rows()), featureCount, CV_32F, features.data()),
                 cv::ml::ROW_SAMPLE, cv::Mat(classes));
    return trees;
}

} // namespace

std::string ForestSettings::inWords() const {
    return fmt::format(
        "{:.0f}% of the features for a split, depth {}, no split of under {:.1f}% of the examples",
        100 * featureShare, depth, 100 * smallestSplit);
}

template <typename Visit>
void Forest::walk(int root, const float* features, const Visit& visit) const {
    for (int at = root;;) {
        const Node& node = nodes_[at];
        visit(at);
        if (node.feature < 0)
            return;
        at = features[node.feature] <= node.threshold ? at + 1 : node.above;
    }
}

Forest::Forest(const Frames& features, const std::vector<int>& classes, int classCount,
               const ForestSettings& settings, std::uint64_t seed)
    : classCount_(classCount) {
    if (classes.empty() || !features.allFinite())
        throw Error("a forest needs examples, and all of their features must be numbers");
    const auto trees = growTrees(features, classes, settings, seed);
    const std::function<void(int)> add = [&](int index) {
        const cv::ml::DTrees::Node& grown = trees->getNodes()[index];
        const std::size_t place = nodes_.size();
        nodes_.push_back({.vote = static_cast<int>(grown.value)});
        if (grown.split < 0)
            return;
        const cv::ml::DTrees::Split& split = trees->getSplits()[grown.split];
        nodes_[place].feature = split.varIdx;
        nodes_[place].threshold = split.c;
        add(split.inversed ? grown.right : grown.left);
        nodes_[place].above = static_cast<int>(nodes_.size());
        add(split.inversed ? grown.left : grown.right);
    };
    const float share = 1 / static_cast<float>(features.rows());
    for (const int root : trees->getRoots()) {
        roots_.push_back(static_cast<int>(nodes_.size()));
        add(root);
        for (const auto example : features.rowwise())
            walk(roots_.back(), example.data(),
                 [&](int node) { nodes_[node].exampleShare += share; });
    }
    *this = pruned(settings);
}

Forest::Forest(const Hdf5Group& group, Index featureCount, int classCount)
    : classCount_(classCount) {
    const RowMatrix<int> roots = group.array<int>("roots", 1);
    const RowMatrix<int> links = group.array<int>("nodes", 3);
    const Frames numbers = group.array<float>("splits", 2);
    bool whole = roots.size() > 0 && numbers.rows() == links.rows() && roots.minCoeff() >= 0 &&
                 roots.maxCoeff() < links.rows();
    roots_.assign(roots.data(), roots.data() + roots.size());
    for (Index at = 0; whole && at < links.rows(); ++at) {
        const Node node{links(at, 0), links(at, 1), links(at, 2), numbers(at, 0), numbers(at, 1)};
        whole = node.vote >= 0 && node.vote < classCount && node.feature < featureCount &&
                (node.feature < 0 || (node.above > at + 1 && node.above < links.rows()));
        nodes_.push_back(node);
    }
    if (!whole)
        throw Error("the model's trees are damaged; restore it from a copy, or train it again");
}

void Forest::write(const Hdf5Group& group) const {
    RowMatrix<int> links(nodes_.size(), 3);
    Frames numbers(nodes_.size(), 2);
    for (Index at = 0; at < links.rows(); ++at) {
        links.row(at) << nodes_[at].feature, nodes_[at].above, nodes_[at].vote;
        numbers.row(at) << nodes_[at].threshold, nodes_[at].exampleShare;
    }
    group.setArray<int>("roots", Eigen::VectorXi::Map(roots_.data(), std::ssize(roots_)));
    group.setArray("nodes", links);
    group.setArray("splits", numbers);
}

void Forest::copyBranch(const Forest& from, int node, int depth, double smallestSplit) {
    const Node& original = from.nodes_[node];
    const std::size_t place = nodes_.size();
    nodes_.push_back(original);
    if (original.feature < 0 || depth == 0 || original.exampleShare < smallestSplit) {
        nodes_[place].feature = -1;
        return;
    }
    copyBranch(from, node + 1, depth - 1, smallestSplit);
    nodes_[place].above = static_cast<int>(nodes_.size());
    copyBranch(from, original.above, depth - 1, smallestSplit);
}

Forest Forest::pruned(const ForestSettings& settings) const {
    Forest smaller;
    smaller.classCount_ = classCount_;
    for (const int root : roots_) {
        smaller.roots_.push_back(static_cast<int>(smaller.nodes_.size()));
        smaller.copyBranch(*this, root, settings.depth, settings.smallestSplit);
    }
    return smaller;
}

Eigen::RowVectorXf Forest::probabilities(const Eigen::RowVectorXf& features) const {
    Eigen::RowVectorXf votes = Eigen::RowVectorXf::Constant(classCount_, 0.5F);
    for (const int root : roots_) {
        int leaf = root;
        walk(root, features.data(), [&](int node) { leaf = node; });
        ++votes[nodes_[leaf].vote];
    }
    return votes / votes.sum();
}

int Forest::answer(const Eigen::RowVectorXf& features) const {
    int best = 0;
    probabilities(features).maxCoeff(&best);
    return best;
}

} // namespace atrialab
