#pragma once

#include "bspm/classifier/examples.h"

namespace atrialab {

/// A score for each class that weighs all features at once, by kernel ridge regression. Trees cut
/// along one feature at a time and learn such a boundary badly from a few hundred individuals, so
/// the forest gets these scores as further features.
///
/// Noise, bandwidth and the number of leads move the boundary, so there is a regression for each
/// group of like circumstances.
class Discriminant {
public:
    Discriminant() = default;

    /// `heldOut` becomes [example, class], each from a fit that leaves out the example's fold.
    Discriminant(const RhythmExamples& examples, const std::vector<int>& folds, Frames& heldOut);

    explicit Discriminant(const Hdf5Group& group);
    void write(const Hdf5Group& group) const;

    Eigen::RowVectorXf scores(const Eigen::RowVectorXf& features) const;

private:
    struct Regression {
        Frames scales;   ///< One row, by which features are multiplied.
        Frames examples; ///< Scaled.
        Frames weights;  ///< [example, class]
    };

    Frames centres_; ///< [group, circumstance]
    std::vector<Regression> regressions_;
};

} // namespace atrialab
