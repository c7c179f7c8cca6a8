#pragma once

#include "base/random.h"
#include "mapping/scene.h"

// Tests of a reconstruction that need no truth: hide some measurements, and predict them.

namespace atrialab {

struct Trial {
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
VisitSplit holdOut(const Scene& scene, Random& random);

/// Hides some of `candidates` for a third of a second: a few fixed electrodes, or much of the
/// moving catheter. The rest of `known`, which holds the candidates, stays visible.
Trial drawTrial(const Scene& scene, const Visits& known, const Visits& candidates, Random& random);

struct TrialScore {
    double meanError = 0; ///< Absolute, of the median.
    double pinballLoss = 0;
};

std::vector<Prediction> predictTrials(const std::vector<Trial>& trials, const Method& method);
TrialScore scoreTrials(const std::vector<Trial>& trials,
                       const std::vector<Prediction>& predictions);
TrialScore scoreOn(const std::vector<Trial>& trials, const Method& method);

} // namespace atrialab
