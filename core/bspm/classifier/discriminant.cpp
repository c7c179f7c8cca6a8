#include "bspm/classifier/discriminant.h"

#include "base/parallel.h"
#include "base/random.h"
#include "bspm/classifier/search.h"
#include "bspm/features/feature_vector.h"
#include "bspm/products.h"
#include "io/hdf5/hdf5.h"

namespace atrialab {
namespace {

constexpr Index examplesOfAGroup = 800;

/// A regression also takes in its group's neighbours, up to this many examples in all.
constexpr Index examplesOfARegression = 1300;

Index nearestRow(const Frames& rows, const Eigen::RowVectorXf& point) {
    Index nearest = 0;
    (rows.rowwise() - point).rowwise().squaredNorm().minCoeff(&nearest);
    return nearest;
}

/// By Lloyd's k-means, from the first points.
Frames centresOf(const Frames& points) {
    Frames centres = points.topRows(std::clamp<Index>(points.rows() / examplesOfAGroup, 1, 16));
    for (int round = 0; round < 20; ++round) {
        Frames sums = centres;
        Signal counts = Signal::Ones(centres.rows());
        for (const auto point : points.rowwise()) {
            const Index nearest = nearestRow(centres, point);
            sums.row(nearest) += point;
            ++counts[nearest];
        }
        centres = sums.array().colwise() / counts.array();
    }
    return centres;
}

/// The bands' levels are left out, as the envelopes tell the same with fewer numbers.
Frames scalesFor(const Frames& features) {
    const Index count = features.cols() - circumstanceCount - levelCount;
    const Frames centred = features.rowwise() - features.colwise().mean();
    Frames scales = Frames::Zero(1, features.cols());
    scales.leftCols(circumstanceCount).setOnes();
    scales.rightCols(count) = (static_cast<float>(count) *
                               (centred.rightCols(count).array().square().colwise().mean() + 1e-4F))
                                  .rsqrt();
    return scales;
}

/// A Gaussian of the distance between each two rows.
Eigen::MatrixXd kernelOf(const Frames& scaled) {
    const Frames centred = scaled.rowwise() - scaled.colwise().mean();
    const Signal halves = centred.rowwise().squaredNorm() / 2;
    const Frames exponents =
        (rowProducts(centred, centred).colwise() - halves).rowwise() - halves.transpose();
    return exponents.array().max(-30).exp().cast<double>();
}

Eigen::MatrixXd ridgeWeights(Eigen::MatrixXd kernel, const Eigen::MatrixXd& targets) {
    kernel.diagonal().array() += 0.2;
    return kernel.llt().solve(targets);
}

} // namespace

Discriminant::Discriminant(const RhythmExamples& examples, const std::vector<int>& folds,
                           Frames& heldOut) {
    const Frames circumstances = examples.features.leftCols(circumstanceCount);
    const std::vector<int> shuffled = Random(1).permutation(circumstances.rows());
    centres_ = centresOf(circumstances(shuffled, Eigen::indexing::all));
    regressions_.resize(centres_.rows());
    heldOut.setZero(circumstances.rows(), rhythmClassCount);
    parallelFor(centres_.rows(), [&](Index group) {
        const Signal distances = (circumstances.rowwise() - centres_.row(group)).rowwise().norm();
        std::vector<int> rows = shuffled;
        std::ranges::stable_sort(rows, {}, [&](int row) { return distances[row]; });
        rows.resize(std::min(std::ssize(rows), examplesOfARegression));

        Regression& regression = regressions_[group];
        regression.scales = scalesFor(examples.features(rows, Eigen::indexing::all));
        const Frames scaled = examples.features * regression.scales.row(0).asDiagonal();
        const Frames taken = scaled(rows, Eigen::indexing::all);
        const Eigen::MatrixXd kernel = kernelOf(taken);
        Eigen::MatrixXd targets = Eigen::MatrixXd::Zero(taken.rows(), rhythmClassCount);
        for (Index place = 0; place < taken.rows(); ++place)
            targets(place, static_cast<int>(examples.labels[rows[place]].rhythm)) = 1;

        for (int fold = 0; fold < searchFolds; ++fold) {
            std::vector<Index> others;
            for (Index place = 0; place < taken.rows(); ++place)
                if (folds[rows[place]] != fold)
                    others.push_back(place);
            regression.examples = taken(others, Eigen::indexing::all);
            regression.weights =
                ridgeWeights(kernel(others, others), targets(others, Eigen::indexing::all))
                    .cast<float>();
            for (Index row = 0; row < heldOut.rows(); ++row)
                if (folds[row] == fold && nearestRow(centres_, circumstances.row(row)) == group)
                    heldOut.row(row) = scores(examples.features.row(row));
        }
        regression.examples = taken;
        regression.weights = ridgeWeights(kernel, targets).cast<float>();
    });
}

Discriminant::Discriminant(const Hdf5Group& group)
    : centres_(group.array<float>("centres", circumstanceCount)) {
    bool whole = centres_.rows() > 0;
    for (Index index = 0; whole && index < centres_.rows(); ++index) {
        const Hdf5Group own = group.child(std::to_string(index));
        const Regression& added =
            regressions_.emplace_back(Regression{own.array<float>("scales", featureCount()),
                                                 own.array<float>("examples", featureCount()),
                                                 own.array<float>("weights", rhythmClassCount)});
        whole = added.scales.rows() == 1 && added.examples.rows() == added.weights.rows();
    }
    if (!whole)
        throw Error("the model's scores are damaged; restore it from a copy, or train it again");
}

void Discriminant::write(const Hdf5Group& group) const {
    group.setArray("centres", centres_);
    for (std::size_t index = 0; index < regressions_.size(); ++index) {
        const Hdf5Group own = group.addChild(std::to_string(index));
        own.setArray("scales", regressions_[index].scales);
        own.setArray("examples", regressions_[index].examples);
        own.setArray("weights", regressions_[index].weights);
    }
}

Eigen::RowVectorXf Discriminant::scores(const Eigen::RowVectorXf& features) const {
    const Regression& regression =
        regressions_[nearestRow(centres_, features.head(circumstanceCount))];
    const Eigen::RowVectorXf scaled = features.cwiseProduct(regression.scales.row(0));
    const Signal squares = (regression.examples.rowwise() - scaled).rowwise().squaredNorm();
    const Signal closeness = (-squares.array() / 2).max(-30).exp();
    return closeness.transpose() * regression.weights;
}

} // namespace atrialab
