#pragma once

#include "study/arrays.h"

namespace atrialab {

/// `left` times the transpose of `right`.
Frames rowProducts(const Frames& left, const Frames& right);

/// The transpose of `left` times `right`.
Frames columnProducts(const Frames& left, const Frames& right);

} // namespace atrialab
