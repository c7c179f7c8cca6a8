#include "bspm/classifier/discriminant.h"

#include "base/parallel.h"
#include "base/random.h"
#include "bspm/classifier/search.h"
#include "bspm/features/feature_vector.h"
#include "bspm/products.h"
#include "io/hdf5/hdf5.h"

namespace atrialab {
namespace {

constexpr Index hiddenUnits = 128;

Frames hiddenOf(const Discriminant::Network& network, const Frames& inputs) {
    Frames hidden = rowProducts(inputs, network.hidden).cwiseMax(0);
    hidden.rightCols(1).setOnes();
    return hidden;
}

Frames probabilitiesFrom(const Discriminant::Network& network, const Frames& hidden) {
    const Frames logits = rowProducts(hidden, network.output);
    const Frames odds = (logits.colwise() - logits.rowwise().maxCoeff()).array().max(-30).exp();
    return odds.array().colwise() / odds.rowwise().sum().array();
}

/// Kingma and Ba (2015), with a penalty on the weights' squares.
class AdamSteps {
public:
    explicit AdamSteps(Frames& weights)
        : weights_(weights), mean_(Frames::Zero(weights.rows(), weights.cols())), square_(mean_) {}

    void take(const Frames& lossGradient, float rate) {
        constexpr float penalty = 2e-3F;
        const Frames gradient = lossGradient + penalty * weights_;
        mean_ += 0.1F * (gradient - mean_);
        square_ += 0.01F * (gradient.cwiseAbs2() - square_);
        weights_.array() -= rate * mean_.array() / (square_.array() + 1e-12F).sqrt();
        // A dead unit's weights would sink to denormal numbers, which are slow.
        weights_ = (weights_.array().abs() < 1e-9F).select(1e-9F, weights_);
    }

private:
    Frames& weights_;
    Frames mean_;
    Frames square_;
};

Discriminant::Network fitNetwork(const Frames& inputs, const std::vector<RhythmLabel>& labels,
                                 const std::vector<Index>& rows, Random random) {
    constexpr Index batchSize = 128;
    constexpr Index passes = 30;
    const auto drawn = [&](Index outputs, Index count) -> Frames {
        return Frames::NullaryExpr(
            outputs, count, [&] { return static_cast<float>(random.normal() / std::sqrt(count)); });
    };
    Discriminant::Network network{drawn(hiddenUnits, inputs.cols()),
                                  drawn(rhythmClassCount, hiddenUnits)};
    AdamSteps hiddenSteps(network.hidden);
    AdamSteps outputSteps(network.output);
    const Index steps = std::max<Index>(600, passes * std::ssize(rows) / batchSize);
    std::vector<Index> batch(batchSize);
    for (Index step = 0; step < steps; ++step) {
        std::ranges::generate(batch, [&] { return rows[random.below(std::ssize(rows))]; });
        const Frames taken = inputs(batch, Eigen::indexing::all);
        const Frames hidden = hiddenOf(network, taken);
        Frames errors = probabilitiesFrom(network, hidden);
        for (Index row = 0; row < batchSize; ++row)
            errors(row, static_cast<int>(labels[batch[row]].rhythm)) -= 1;
        errors /= batchSize;
        const Frames passedBack = (hidden.array() > 0).select(errors * network.output, 0);
        const float rate = 3e-3F * static_cast<float>(steps - step) / static_cast<float>(steps);
        hiddenSteps.take(columnProducts(passedBack, taken), rate);
        outputSteps.take(columnProducts(errors, hidden), rate);
    }
    return network;
}

} // namespace

Discriminant::Discriminant(const RhythmExamples& examples, const std::vector<int>& folds,
                           Frames& heldOut)
    : standard_(2, examples.features.cols()), networks_(searchFolds) {
    standard_.row(0) = examples.features.colwise().mean();
    standard_.row(1) =
        ((examples.features.rowwise() - standard_.row(0)).array().square().colwise().mean() + 1e-4F)
            .sqrt();
    const Frames inputs = inputsOf(examples.features);
    heldOut.setZero(inputs.rows(), rhythmClassCount);
    parallelFor(searchFolds, [&](Index fold) {
        std::vector<Index> own;
        std::vector<Index> others;
        for (Index row = 0; row < inputs.rows(); ++row)
            (folds[row] == fold ? own : others).push_back(row);
        const Network& network = networks_[fold] =
            fitNetwork(inputs, examples.labels, others, Random(1, fold));
        heldOut(own, Eigen::indexing::all) =
            probabilitiesFrom(network, hiddenOf(network, inputs(own, Eigen::indexing::all)));
    });
}

Discriminant::Discriminant(const Hdf5Group& group)
    : standard_(group.array<float>("standard", featureCount())) {
    bool whole = standard_.rows() == 2 && standard_.allFinite() && standard_.row(1).minCoeff() > 0;
    for (int index = 0; whole && index < searchFolds; ++index) {
        const Hdf5Group own = group.child(std::to_string(index));
        const Network& added =
            networks_.emplace_back(Network{own.array<float>("hidden", featureCount() + 1),
                                           own.array<float>("output", hiddenUnits)});
        whole = added.hidden.rows() == hiddenUnits && added.output.rows() == rhythmClassCount &&
                added.hidden.allFinite() && added.output.allFinite();
    }
    if (!whole)
        throw Error("the model's networks are damaged; restore it from a copy, or train it again");
}

void Discriminant::write(const Hdf5Group& group) const {
    group.setArray("standard", standard_);
    for (std::size_t index = 0; index < networks_.size(); ++index) {
        const Hdf5Group own = group.addChild(std::to_string(index));
        own.setArray("hidden", networks_[index].hidden);
        own.setArray("output", networks_[index].output);
    }
}

Frames Discriminant::inputsOf(const Frames& features) const {
    constexpr float mostDeviations = 5;
    Frames inputs = Frames::Ones(features.rows(), features.cols() + 1);
    inputs.leftCols(features.cols()) =
        ((features.rowwise() - standard_.row(0)).array().rowwise() / standard_.row(1).array())
            .max(-mostDeviations)
            .min(mostDeviations);
    return inputs;
}

Eigen::RowVectorXf Discriminant::scores(const Eigen::RowVectorXf& features) const {
    const Frames inputs = inputsOf(features);
    Eigen::RowVectorXf sum = Eigen::RowVectorXf::Zero(rhythmClassCount);
    for (const Network& network : networks_)
        sum += probabilitiesFrom(network, hiddenOf(network, inputs));
    return sum / static_cast<float>(networks_.size());
}

} // namespace atrialab
