#pragma once

#include "mapping/layers/activation_times.h"

namespace atrialab {

/// When one wave reached each node.
struct Wavefront {
    double zeroS = 0;   ///< Its first activation, or the reference's.
    NodeValues timesMs; ///< From `zeroS`; NaN where it did not come.
};

/// A map's waves in order of time, and the range of their times.
struct Wavefronts {
    std::vector<Wavefront> waves; ///< At least one.
    bool reentrant = false; ///< Each is one cycle of a wave without end, so that late meets early.
    double fromMs = 0;
    double untilMs = 0;
};

/// Waves with pauses between them are told apart by those. Others are followed from node to
/// node, as one may still be under way when the next sets out. A wave that meets its own tail
/// is cut into cycles.
Wavefronts followWavefronts(const ActivationTimes& activations, const Mesh& mesh, double startS,
                            double endS);

/// The same waves, timed from one node's activation in each.
Wavefronts timedFromNode(Wavefronts fronts, Index node);

/// Each node's first activation in a window of interest around each of the reference times.
Wavefronts wavefrontsInWindow(const ActivationTimes& activations,
                              const std::vector<double>& referencesS, double fromMs,
                              double untilMs);

} // namespace atrialab
