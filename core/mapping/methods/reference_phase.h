#pragma once

#include "mapping/methods/observations.h"

namespace atrialab {

/// One phase for the whole chamber. As far as the rhythm repeats, each node keeps a fixed lag
/// behind it, and that carries a node's timing from a visit to all other times.
struct ReferencePhase {
    Eigen::VectorXd radians;    ///< For each frame; unwrapped.
    float coherence = 0;        ///< From 0 to 1: how well nodes keep their lag.
    double unexplained = 1;     ///< The share of the variance that the nodes' mean cycles miss.
    float revisitedShare = 0;   ///< The share of visited nodes that were left and visited again.
    float revisitAgreement = 0; ///< From -1 to 1: how well such visits agree on the lag.
};

/// The visits that are long enough to have one.
Visits withPhase(const Visits& visits);

/// Follows the measured nodes' phase, and chains a moving catheter's sites through continuity,
/// overlaps, revisits and any fixed reference electrode.
ReferencePhase trackClock(const Observations& observations, const Visits& visits);

/// The mean of a visit's phasors over some of its frames, turned back by the clock: its amplitude
/// and lag.
std::complex<float> lagOf(const Visit& visit, Span frames, const Eigen::VectorXcf& turnedBack);

/// exp(-i radians), for `lagOf`.
Eigen::VectorXcf turnBack(const Eigen::VectorXd& radians);

} // namespace atrialab
