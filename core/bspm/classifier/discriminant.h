#pragma once

#include "bspm/classifier/examples.h"

namespace atrialab {

/// A score for each class that weighs all features at once: the mean probability from small
/// networks of one hidden layer. Trees cut along one feature at a time and learn such a boundary
/// badly from a few hundred individuals, so the forest gets these scores as further features.
class Discriminant {
public:
    Discriminant() = default;
    /// Fits a network without each fold. `heldOut` becomes [example, class], each from the one that
    /// has not seen it.
    Discriminant(const RhythmExamples& examples, const std::vector<int>& folds, Frames& heldOut);
    explicit Discriminant(const Hdf5Group& group);
    void write(const Hdf5Group& group) const;

    Eigen::RowVectorXf scores(const Eigen::RowVectorXf& features) const;

    /// Each layer is [output, input], and its last input is always one.
    struct Network {
        Frames hidden;
        Frames output;
    };

private:
    Frames inputsOf(const Frames& features) const;

    Frames standard_; ///< Two rows: each feature's mean and its deviation.
    std::vector<Network> networks_;
};

} // namespace atrialab
