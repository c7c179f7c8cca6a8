#pragma once

#include "mapping/methods/kriging.h"
#include "mapping/methods/observations.h"

namespace atrialab {

/// What every method of reconstruction starts from.
struct ReconstructionInput {
    ReconstructionInput(Mesh graphMesh, NodeSpace nodeSpace, Observations measured);

    Mesh graph;
    NodeSpace space;
    Observations observations;
    Covariance valueCovariance;
    Covariance phasorCovariance;
};

/// The 10%, 50% and 90% quantiles of [frame, node], in the observations' standard units.
struct Prediction {
    Frames lower;
    Frames median;
    Frames upper;
    Frames states; ///< [frame, unit]: what a network holds, averaged over the nodes; else empty.
};

/// Predicts a span of frames. Several threads may call it at once.
using Predictor = std::function<Prediction(Span frames)>;

/// A way to reconstruct an input from some of its visits.
using Method = std::function<Predictor(const Visits& visible)>;

struct FittedMethod {
    Method method; ///< Keeps a reference to the input.
    Provenance provenance;
    Signal embedding; ///< Of the patient, if the method has one.
};

} // namespace atrialab
