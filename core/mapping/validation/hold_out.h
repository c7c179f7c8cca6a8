#pragma once

#include "base/random.h"
#include "mapping/methods/reconstruction_input.h"

// Tests of a reconstruction that need no truth: hide some measurements, and predict them.

namespace atrialab {

struct HoldOutWindow {
    Visits visible;
    Span frames;
    Frames hidden; ///< [frame, node]; NaN but for what is to be predicted.
};

struct VisitSplit {
    Visits fitting;
    Visits heldOut;
    Index heldOutSites = 0; ///< Fixed electrodes, and nodes of a moving catheter.
    Index allSites = 0;
};

/// Holds out a fifth of the fixed electrodes and of a moving catheter's dwells.
VisitSplit holdOut(const ReconstructionInput& input, Random& random);

/// Hides some of `candidates` for a third of a second: a few fixed electrodes, or much of the
/// moving catheter. The rest of `known`, which holds the candidates, stays visible.
HoldOutWindow drawHoldOutWindow(const ReconstructionInput& input, const Visits& known,
                                const Visits& candidates, Random& random);

struct HoldOutScore {
    double meanError = 0; ///< Absolute, of the median.
    double pinballLoss = 0;
};

std::vector<Prediction> predictWindows(const std::vector<HoldOutWindow>& trials,
                                       const Method& method);
HoldOutScore scoreWindows(const std::vector<HoldOutWindow>& trials,
                          const std::vector<Prediction>& predictions);
HoldOutScore scoreOn(const std::vector<HoldOutWindow>& trials, const Method& method);

} // namespace atrialab
