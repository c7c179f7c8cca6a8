#pragma once

#include "denoise/beats.h"

namespace atrialab {

/// The samples in which each beat's rest is read: the earliest stretch before its upstroke in which
/// the beat before is down.
///
/// That is judged by the slope there, over several beats of one cycle length. Wander cannot fake
/// that, as it can the duration of the beat before.
std::vector<Span> diastolesOf(const Signal& outline, const std::vector<Upstroke>& upstrokes);

/// Whether two cycles are one rate, as far as a beat's shape can tell.
inline bool areLikeCycles(double firstMs, double secondMs) {
    return std::abs(firstMs - secondMs) <= 0.08 * std::min(firstMs, secondMs);
}

} // namespace atrialab
