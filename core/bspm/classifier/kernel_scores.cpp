#include "bspm/classifier/kernel_scores.h"

#include "bspm/features/feature_vector.h"
#include "io/hdf5/hdf5.h"

namespace atrialab {

KernelScores::KernelScores(const Hdf5Group& group)
    : centres_(group.array<float>("centres", circumstanceCount)) {
    bool whole = centres_.rows() > 0;
    for (Index index = 0; whole && index < centres_.rows(); ++index) {
        const Hdf5Group own = group.child(std::to_string(index));
        const Regression& added = regressions_.emplace_back(
            Regression{own.array<float>("scales", spectralFeatureCount()),
                       own.array<float>("examples", spectralFeatureCount()),
                       own.array<float>("weights", rhythmClassCount)});
        whole = added.scales.rows() == 1 && added.examples.rows() == added.weights.rows();
    }
    if (!whole)
        throw Error("the model's scores are damaged; restore it from a copy, or train it again");
}

Eigen::RowVectorXf KernelScores::scores(const Eigen::RowVectorXf& features) const {
    Index nearest = 0;
    (centres_.rowwise() - features.head(circumstanceCount))
        .rowwise()
        .squaredNorm()
        .minCoeff(&nearest);
    const Regression& regression = regressions_[nearest];
    const Eigen::RowVectorXf scaled = features.cwiseProduct(regression.scales.row(0));
    const Signal squares = (regression.examples.rowwise() - scaled).rowwise().squaredNorm();
    const Signal closeness = (-squares.array() / 2).max(-30).exp();
    return closeness.transpose() * regression.weights;
}

} // namespace atrialab
