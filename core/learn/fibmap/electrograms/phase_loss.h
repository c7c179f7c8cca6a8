#pragma once

#include "cohort/electrogram_examples.h"
#include "learn/weights.h"

namespace atrialab {

/// The timing error that a network's output for it stands for.
inline torch::Tensor errorMsOf(const torch::Tensor& output) {
    return missedActivationMs * (3 * output - 1.5).sigmoid() + 0.5;
}

/// [row, frame] estimates of activation phase.
struct PhaseEstimates {
    torch::Tensor real;
    torch::Tensor imaginary;
    torch::Tensor errorMs; ///< Expected; [row, 1] if it holds for all of a row's frames.
};

inline torch::Tensor distanceFrom(const PhaseTargets& truth, const torch::Tensor& real,
                                  const torch::Tensor& imaginary) {
    return ((real - toTensor(truth.real)).square() +
            (imaginary - toTensor(truth.imaginary)).square() + 1e-3)
        .sqrt();
}

/// The distance from the true phasor, whose best estimate is a median as the timing error's is,
/// and the likelihood of that error if it is exponential about the expected one.
inline torch::Tensor phaseLoss(const PhaseEstimates& estimates, const PhaseTargets& truth) {
    const Frames real = toFrames(estimates.real);
    const Frames imaginary = toFrames(estimates.imaginary);
    const torch::Tensor errorsMs =
        toTensor(Frames::NullaryExpr(real.rows(), real.cols(), [&](Index row, Index frame) {
            return 0.5F + timingErrorMs({real(row, frame), imaginary(row, frame)},
                                        {{truth.real(row, frame), truth.imaginary(row, frame)},
                                         truth.turnMs(row, frame) / 1000});
        }));
    // A millisecond gained counts for more where the map is good, and shown.
    const torch::Tensor worth = (10 / (estimates.errorMs.detach() + 4)).sqrt();
    const torch::Tensor losses = worth * distanceFrom(truth, estimates.real, estimates.imaginary) +
                                 0.06 * (errorsMs / estimates.errorMs + estimates.errorMs.log());
    return (losses * toTensor(truth.weight)).sum() / std::max(1.0F, truth.weight.sum());
}

} // namespace atrialab
