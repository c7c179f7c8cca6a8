#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "mapping/activation/activation_phase.h"
#include "study/study.h"

namespace atrialab {

/// A virtual patient to learn from: catheters in several places at once, before any amplifier, and
/// the tissue's activation to a millisecond.
struct WatchedPatient {
    Mesh wall;
    std::vector<ActivationTrain> activations; ///< For each of the wall's vertices.
    std::vector<Recording> placements;        ///< They start after the activations, and end before.
    std::vector<double> atrialBeatsS;         ///< Of a regular rhythm, from a placement's start.
    Mesh graph;
    std::vector<Track> rotors; ///< In frames of 10 ms from time zero.
};

/// Each is simulated once and kept in `folder`. None has Fenton-Karma or Courtemanche cells.
std::vector<WatchedPatient> loadWatchedPatients(const Path& folder, Index count, double seconds,
                                                const Progress& progress);

} // namespace atrialab
