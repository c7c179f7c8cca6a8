#pragma once

#include "base/random.h"
#include "study/arrays.h"

namespace atrialab {

/// Gaussian, of unit variance.
inline Signal whiteNoise(Index count, Random& random) {
    return Signal::NullaryExpr(count, [&] { return static_cast<float>(random.normal()); });
}

} // namespace atrialab
