#include "bspm/judging/novelty.h"

#include "base/random.h"
#include "base/statistics.h"
#include "io/hdf5.h"

namespace atrialab {

Novelty::Novelty(const RhythmExamples& examples) {
    constexpr Index mostKept = 1500;
    const std::vector<int> order = Random(1).permutation(examples.features.rows());
    const RhythmExamples kept =
        examples.subset({order.begin(), order.begin() + std::min(mostKept, std::ssize(order))});
    const Frames centred = kept.features.rowwise() - kept.features.colwise().mean();
    weights_ = (centred.array().square().colwise().mean() + 1e-4F).rsqrt();
    examples_ = kept.features.array().rowwise() * weights_.row(0).array();

    std::vector<float> nearest(kept.labels.size(), std::numeric_limits<float>::infinity());
    for (Index row = 0; row < examples_.rows(); ++row)
        for (Index other = 0; other < examples_.rows(); ++other)
            if (kept.labels[other].individual != kept.labels[row].individual)
                nearest[row] =
                    std::min(nearest[row], (examples_.row(other) - examples_.row(row)).norm());
    const auto unit = static_cast<float>(std::max(quantile(nearest, 0.99), 1e-3));
    weights_ /= unit;
    examples_ /= unit;
}

Novelty::Novelty(const Hdf5Group& group, Index featureCount)
    : weights_(group.array<float>("weights", featureCount)),
      examples_(group.array<float>("examples", featureCount)) {
    if (weights_.rows() != 1 || examples_.rows() == 0)
        throw Error("the model's examples are damaged; restore it from a copy, or train it again");
}

void Novelty::write(const Hdf5Group& group) const {
    group.setArray("weights", weights_);
    group.setArray("examples", examples_);
}

double Novelty::of(const Eigen::RowVectorXf& features) const {
    const Eigen::RowVectorXf scaled = features.cwiseProduct(weights_.row(0));
    return (examples_.rowwise() - scaled).rowwise().norm().minCoeff();
}

} // namespace atrialab
