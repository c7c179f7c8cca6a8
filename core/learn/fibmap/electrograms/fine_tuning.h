#pragma once

#include "learn/fibmap/fibmap.h"
#include "learn/weights.h"
#include "mapping/activation/whole_wall.h"

namespace atrialab {

struct TunedWeights {
    Weights weights;
    Index stepsKept = 0;
};

/// Fits the wave network to one recording: some channels are hidden, and it learns to predict what
/// the encoder read there. A fifth of the channels is never hidden for learning, and says when to
/// stop.
TunedWeights fineTuneWaves(const Weights& shared, const TracedRecording& recording,
                           const FineTuning& settings, const Progress& progress);

} // namespace atrialab
