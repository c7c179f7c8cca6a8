#pragma once

#include "cohort/cohort.h"

namespace atrialab {

/// The recordings of each such patient, in order.
inline constexpr std::array electrogramRecordings{"unipolar basket", "bipolar basket", "sweep"};

/// The first viable `simulate(attempt)`, with its contact and the phase of its truth. It is kept at
/// `path`.
Study loadOrSimulate(const Path& path, const std::function<Study(std::uint64_t attempt)>& simulate);

/// A patient as a lab would load it, with the phase and the rotors of its `truth`. It is simulated
/// once and kept in `folder`. Every other one has cells that training never saw.
Study loadElectrogramPatient(const Path& folder, const Cohort& cohort, Index number);

} // namespace atrialab
