#pragma once

#include "mapping/trials.h"

namespace atrialab {

struct Blend {
    Method method;
    double templateShare = 0;
    double krigingShare = 0;
};

/// `method`, mixed with the cycle template and kriging if that clearly does better in the trials.
/// A learnt method may meet tissue unlike any that it was trained on; these two cannot.
Blend leanOnBaselines(const Scene& scene, const Method& method, const std::vector<Trial>& trials);

} // namespace atrialab
