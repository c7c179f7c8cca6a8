#include "bspm/classifier/novelty.h"

#include "base/random.h"
#include "base/statistics.h"
#include "io/hdf5/hdf5.h"

namespace atrialab {

Novelty::Novelty(const RhythmExamples& examples, const Frames& decoys) {
    constexpr Index mostKept = 3000;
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

    Frames both(kept.features.rows() + decoys.rows(), decoys.cols());
    both << kept.features, decoys;
    std::vector<int> isDecoy(kept.labels.size(), 0);
    isDecoy.resize(both.rows(), 1);
    screen_ = Forest(both, isDecoy, 2, {.featureShare = 0.2, .treeCount = 60}, 1);
}

Novelty::Novelty(const Hdf5Group& group, Index featureCount)
    : weights_(group.array<float>("weights", featureCount)),
      examples_(group.array<float>("examples", featureCount)),
      screen_(group.child("screen"), featureCount, 2) {
    if (weights_.rows() != 1 || examples_.rows() == 0)
        throw Error("the model's examples are damaged; restore it from a copy, or train it again");
}

void Novelty::write(const Hdf5Group& group) const {
    group.setArray("weights", weights_);
    group.setArray("examples", examples_);
    screen_.write(group.addChild("screen"));
}

std::string Novelty::objectionTo(const Eigen::RowVectorXf& features) const {
    if (screen_.probabilities(features)[1] > 0.4F)
        return "the leads look more like noise or a test signal than like an atrium";
    const Eigen::RowVectorXf scaled = features.cwiseProduct(weights_.row(0));
    if (!((examples_.rowwise() - scaled).rowwise().norm().minCoeff() <= 1.3F))
        return "the spectrum and its modulation are unlike those of any training example";
    return {};
}

} // namespace atrialab
