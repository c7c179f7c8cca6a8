#pragma once

#include "learn/fibmap/fibmap.h"
#include "study/surface_map.h"

namespace atrialab {

/// Whether the weights are of the architecture that reads raw electrograms.
bool readsElectrograms(const Path& modelPath);

Path shippedElectrogramModelPath();

/// FibMap on a recording's electrograms, from the raw signals to a map with phase and rotors.
SurfaceMap mapElectrograms(const Path& modelPath, const Recording& recording, const Mesh& graph,
                           const FineTuning& settings, bool doubtfulPositions,
                           const Progress& progress = {});

/// What the encoder alone detects, on any electrogram.
std::vector<DetectedActivation> detectActivations(const Path& modelPath,
                                                  const Recording& recording);

} // namespace atrialab
