#include "forest/forest.h"

#include "io/hdf5/hdf5.h"

#include <opencv2/ml.hpp>

namespace atrialab {
namespace {

cv::Ptr<cv::ml::RTrees> growTrees(Frames features, const std::vector<int>& classes,
                                  const ForestSettings& settings, std::uint64_t seed) {
    const auto featureCount = static_cast<int>(features.cols());
    auto trees = cv::ml::RTrees::create();
    trees->setMaxDepth(settings.depth);
    trees->setMinSampleCount(std::max(
        2, static_cast<int>(settings.smallestSplit * static_cast<double>(features.rows()))));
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

int Forest::leafOf(int root, const Eigen::RowVectorXf& features) const {
    int leaf = root;
    walk(root, features.data(), [&](int node) { leaf = node; });
    return leaf;
}

Eigen::Map<const Eigen::RowVectorXf> Forest::sharesAt(int node) const {
    return {&shares_[node * classCount_], classCount_};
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
    for (const int root : trees->getRoots()) {
        roots_.push_back(static_cast<int>(nodes_.size()));
        add(root);
    }
    const float share = 1 / static_cast<float>(features.rows());
    shares_.resize(nodes_.size() * classCount);
    for (const int root : roots_)
        for (Index row = 0; row < features.rows(); ++row)
            walk(root, &features(row, 0),
                 [&](int node) { shares_[node * classCount + classes[row]] += share; });
    *this = pruned(settings);
}

Forest::Forest(const Hdf5Group& group, Index featureCount, int classCount)
    : classCount_(classCount) {
    const RowMatrix<int> roots = group.array<int>("roots", 1);
    const RowMatrix<int> links = group.array<int>("nodes", 3);
    const Frames thresholds = group.array<float>("thresholds", 1);
    const Frames shares = group.array<float>("shares", classCount);
    bool whole = roots.size() > 0 && thresholds.rows() == links.rows() &&
                 shares.rows() == links.rows() &&
                 (shares.array() >= 0 && shares.array() <= 2).all() &&
                 (shares.rowwise().sum().array() > 0).all() && roots.minCoeff() >= 0 &&
                 roots.maxCoeff() < links.rows();
    roots_.assign(roots.data(), roots.data() + roots.size());
    shares_.assign(shares.data(), shares.data() + shares.size());
    for (Index at = 0; whole && at < links.rows(); ++at) {
        const Node node{links(at, 0), links(at, 1), links(at, 2), thresholds(at, 0)};
        whole = node.vote >= 0 && node.vote < classCount && node.feature < featureCount &&
                (node.feature < 0 || (node.above > at + 1 && node.above < links.rows()));
        nodes_.push_back(node);
    }
    if (!whole)
        throw Error("the model's trees are damaged; restore it from a copy, or train it again");
}

void Forest::write(const Hdf5Group& group) const {
    RowMatrix<int> links(nodes_.size(), 3);
    Frames thresholds(nodes_.size(), 1);
    for (Index at = 0; at < links.rows(); ++at) {
        links.row(at) << nodes_[at].feature, nodes_[at].above, nodes_[at].vote;
        thresholds(at, 0) = nodes_[at].threshold;
    }
    group.setArray<int>("roots", Eigen::VectorXi::Map(roots_.data(), std::ssize(roots_)));
    group.setArray("nodes", links);
    group.setArray("thresholds", thresholds);
    group.setArray<float>("shares", Frames::Map(shares_.data(), links.rows(), classCount_));
}

void Forest::copyBranch(const Forest& from, int node, int depth, double smallestSplit) {
    const Node& original = from.nodes_[node];
    const std::size_t place = nodes_.size();
    nodes_.push_back(original);
    std::ranges::copy(from.sharesAt(node), std::back_inserter(shares_));
    if (original.feature < 0 || depth == 0 || from.sharesAt(node).sum() < smallestSplit) {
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
    Eigen::RowVectorXf sum = Eigen::RowVectorXf::Constant(classCount_, 0.5F);
    for (const int root : roots_) {
        const auto shares = sharesAt(leafOf(root, features));
        sum += shares / shares.sum();
    }
    return sum / sum.sum();
}

int Forest::answer(const Eigen::RowVectorXf& features) const {
    std::vector<int> votes(classCount_);
    for (const int root : roots_)
        ++votes[nodes_[leafOf(root, features)].vote];
    return static_cast<int>(std::ranges::max_element(votes) - votes.begin());
}

} // namespace atrialab
