#pragma once

#include "mapping/validation/hold_out.h"

namespace atrialab {

struct Blend {
    Method method;
    std::map<std::string, double> baselineShares; ///< By name, of those that have one.
};

/// `method`, mixed with the cycle template, kriging and a constant if that clearly does better in
/// the trials. A learnt method may meet tissue unlike any that it was trained on; these cannot.
Blend leanOnBaselines(const ReconstructionInput& input, const Method& method,
                      const std::vector<HoldOutWindow>& trials);

} // namespace atrialab
