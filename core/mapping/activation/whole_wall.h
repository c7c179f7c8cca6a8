#pragma once

#include "base/progress.h"
#include "mapping/activation/cross_check.h"
#include "study/surface_map.h"

namespace atrialab {

/// A recording's electrograms, read and placed on a graph of its chamber.
struct TracedRecording {
    Mesh graph;
    std::vector<WallPoint> nodes;
    Timeline timeline;
    Index frameCount = 0;
    std::vector<Dwell> dwells;
};

/// Refuses a recording that is too short or has too few sites, and says what is needed.
void requireEnoughData(const TracedRecording& recording);

/// The activations of which the encoder is fairly sure, by channel and then by time.
std::vector<DetectedActivation> activationsIn(const std::vector<PhaseTrace>& traces,
                                              const Timeline& timeline);

/// Estimates every node, and draws the map with its support and its rotors. The errors that
/// `estimator` expects are corrected by `check`, for each place and time. If that shows no skill,
/// or the positions are in doubt, only the electrodes' own sites are supported.
SurfaceMap mapWholeWall(const TracedRecording& recording, const WallEstimator& estimator,
                        const CrossCheck& check, bool doubtfulPositions, Frames& traits,
                        const Progress& progress);

} // namespace atrialab
