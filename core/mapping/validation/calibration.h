#pragma once

#include "mapping/validation/hold_out.h"

namespace atrialab {

/// The factor on a method's intervals with which they hold 80% of held-out measurements, as a
/// function of the distance from what is being measured at the time.
class Calibration {
public:
    /// `siteCount` sites were held out for the trials; the fewer, the less they may narrow.
    Calibration(const ReconstructionInput& input, const std::vector<HoldOutWindow>& trials,
                const std::vector<Prediction>& predictions, Index siteCount);

    /// `measured` is [frame, node], like the prediction.
    void apply(Prediction& prediction, const Frames& measured) const;

    /// For the nearer and the further half of what was held out.
    struct Knot {
        float distanceMm = 0;
        float factor = 1;
    };
    const std::array<Knot, 2>& knots() const { return knots_; }

private:
    const NodeSpace& space_;
    std::array<Knot, 2> knots_;
    float irregularity_ = 1;
};

} // namespace atrialab
