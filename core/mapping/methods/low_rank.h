#pragma once

#include "mapping/methods/reconstruction_input.h"

namespace atrialab {

/// The [frame, node] matrix as a product of a few time courses and a few patterns, fitted to what
/// was measured by alternating ridge regression. Completion says nothing about a node that was
/// never visited, so the patterns are kriged to those.
class LowRank {
public:
    LowRank(const ReconstructionInput& input, const Visits& visits);

    /// [frame, node]
    Frames estimate(Span frames) const {
        return courses_.middleRows(frames.first, frames.size()) * patterns_;
    }

private:
    Frames courses_;  ///< [frame, rank]
    Frames patterns_; ///< [rank, node]
};

} // namespace atrialab
