#pragma once

#include "bspm/features/sources.h"

namespace atrialab {

inline constexpr Index fieldMotionFeatureCount = 46;

/// How the field on the skin spreads over its principal components, as a whole and in six bands,
/// and how jerkily its dipole moves. None changes when the dipole's axes are turned or mirrored.
std::vector<double> fieldMotionFeatures(const AtrialSources& sources);

} // namespace atrialab
