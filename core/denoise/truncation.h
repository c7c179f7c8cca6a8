#pragma once

#include "study/arrays.h"

namespace atrialab {

/// Where a signal was cut off: it stays at exactly zero, or at one value up to its end, for 8 ms or
/// more. A noise-free signal that glides to rest is constant too, and is told by how it gets there.
std::vector<Span> truncatedSpans(const Signal& signal, double rateHz);

} // namespace atrialab
