#pragma once

#include "mapping/conditioning/activation_waveforms.h"

#include <functional>

namespace atrialab {

/// Consecutive frames measured at one node.
struct Visit {
    Index channel = 0;
    int node = 0;
    Index firstFrame = 0;
    Signal values;
    Eigen::VectorXcf phasors; ///< Empty where the channel's stretch was under a cycle long.

    Span frames() const { return {firstFrame, firstFrame + values.size()}; }
};

/// The visits that a method may see.
using Visits = std::vector<const Visit*>;

/// The measurements on a graph, shifted and scaled to zero mean and unit variance.
struct Observations {
    Timeline timeline;
    Index frameCount = 0;
    Index nodeCount = 0;
    double cyclesPerFrame = 0;
    double offset = 0;
    double scale = 1;
    std::vector<Visit> visits;

    Visits all() const;
};

/// The node at which a channel is in a frame, or -1. Frames are asked for in order.
using NodeFinder = std::function<int(Index channel, Index frame)>;

Observations observe(const ActivationWaveforms& activations, Index nodeCount,
                     const NodeFinder& nodeAt);

/// The recording's activations, each at the node nearest to its electrode.
Observations observe(const ActivationWaveforms& activations, const Recording& recording,
                     const Mesh& graph);

/// [frame, node] for a span of frames; NaN where nothing was measured, the mean where twice.
Frames valuesIn(const Visits& visits, Span frames, Index nodeCount);

/// Real and imaginary parts, each laid out like `valuesIn`.
std::array<Frames, 2> phasorsIn(const Visits& visits, Span frames, Index nodeCount);

/// How many frames each node was measured for.
Eigen::VectorXf framesAtNodes(const Visits& visits, Index nodeCount);

/// The nodes that were measured at all.
std::vector<int> visitedNodes(const Visits& visits);

} // namespace atrialab
