#pragma once

#include "cohort/cohort.h"

namespace atrialab {

/// The recordings of each such patient, in order.
inline constexpr std::array driverRecordings{"basket", "star", "grid"};

/// A patient with a driver, a flutter or only wandering waves, under a basket and two sweeps of 2 s
/// a stop without a reference. It is simulated once and kept in `folder`.
Study loadDriverPatient(const Path& folder, const Cohort& cohort, Index number);

} // namespace atrialab
