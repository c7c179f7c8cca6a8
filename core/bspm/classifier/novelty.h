#pragma once

#include "bspm/classifier/examples.h"

namespace atrialab {

/// Tells features that are unlike the training examples, as a forest votes on anything.
class Novelty {
public:
    Novelty() = default;

    /// `decoys` are the features of windows without a heart in them.
    Novelty(const RhythmExamples& examples, const Frames& decoys);
    Novelty(const Hdf5Group& group, Index featureCount);
    void write(const Hdf5Group& group) const;

    /// Why the features should not be classified; empty if they may.
    std::string objectionTo(const Eigen::RowVectorXf& features) const;

private:
    Frames weights_;  ///< One row, which scales the features.
    Frames examples_; ///< Scaled, so that 99% of them have another individual's within one.
    Forest screen_;   ///< Examples against decoys, for some noise lies near to fibrillation.
};

} // namespace atrialab
