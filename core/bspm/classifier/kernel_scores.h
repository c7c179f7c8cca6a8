#pragma once

#include "bspm/classifier/examples.h"

namespace atrialab {

/// What a model of version 1 has in place of a `Discriminant`: a kernel ridge regression for each
/// group of like circumstances. It is only ever read.
class KernelScores {
public:
    explicit KernelScores(const Hdf5Group& group);

    /// From the spectral features.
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
