#pragma once

#include "bspm/judging/examples.h"

namespace atrialab {

/// Tells how far features lie from the training examples, as a forest votes on anything.
class Novelty {
public:
    Novelty() = default;
    explicit Novelty(const RhythmExamples& examples);
    Novelty(const Hdf5Group& group, Index featureCount);
    void write(const Hdf5Group& group) const;

    /// The distance to the nearest example. One is as far as 99% of the examples come to those of
    /// other individuals.
    double of(const Eigen::RowVectorXf& features) const;

private:
    Frames weights_;  ///< One row, which scales the features.
    Frames examples_; ///< Scaled.
};

} // namespace atrialab
