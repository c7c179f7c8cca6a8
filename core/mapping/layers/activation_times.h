#pragma once

#include "study/field.h"

namespace atrialab {

/// When each node of a map activates.
struct ActivationTimes {
    /// An activation is where a [frame, node] waveform rises through half its height, between
    /// frames. Gaps are allowed.
    ActivationTimes(const Frames& waveforms, const Timeline& timeline);

    /// Of a single wave, as a mapping system exports it; NaN where it has none.
    explicit ActivationTimes(const NodeValues& timesMs);

    std::vector<std::vector<double>> timesS; ///< For each node, rising.
    NodeValues cycleLengthsMs; ///< The median time between activations with no gap between them.
    double frameS = 0;
    double cycleS = 0; ///< The nodes' median, or the map's length if nothing repeats.
};

/// Of rising times, the nearest that is no further than `reachS`.
std::optional<double> nearestTime(const std::vector<double>& timesS, double timeS, double reachS);

/// The time in which one wave passes over the wall.
struct ActivationBeat {
    double startS = 0;
    double lengthS = 0;
    bool reentrant = false; ///< The next wave follows without a pause, so that late meets early.
};

/// A beat begins with the first activation after a pause; activity without pauses is cut into
/// cycles.
std::vector<ActivationBeat> findBeats(const ActivationTimes& activations);

/// Each node's first activation in the beat, from the beat's start.
NodeValues activationTimesMs(const ActivationTimes& activations, const ActivationBeat& beat);

/// The median speed in m/s of planes fitted to the activation times within 8 mm of each node, or
/// further if frames are over 10 ms apart.
/// NaN where under half of the waves are near enough to a plane, as at a collision or a core.
NodeValues conductionVelocities(const ActivationTimes& activations, const Mesh& mesh);

} // namespace atrialab
