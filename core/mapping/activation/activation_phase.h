#pragma once

#include "study/arrays.h"

#include <complex>

namespace atrialab {

using Phasor = std::complex<float>;

/// The times at which one place is activated, rising.
using ActivationTrain = std::vector<double>;

/// Activation phase is zero at each activation and turns once, evenly, until the next. A turn takes
/// at most this long; in a longer pause the phase rests at ±π. So it needs no cycle length, and
/// resolves the timing of sinus rhythm as finely as that of fibrillation.
inline constexpr double longestTurnS = 0.25;

/// What a missed or an invented activation counts as, and so the largest timing error.
inline constexpr float missedActivationMs = 40;

struct ActivationPhase {
    Phasor phasor; ///< Zero at a place that is never activated.
    float turnS = longestTurnS;
    bool resting = false;
};

ActivationPhase activationPhaseAt(const ActivationTrain& train, double timeS);

/// Where the phase passes zero, once in each turn. Phasors of zero or NaN are unknown.
ActivationTrain activationsOf(const Eigen::VectorXcf& phasors, const Timeline& timeline);

/// Of the intervals between activations in all the trains; NaN if there is none.
double medianIntervalS(const std::vector<ActivationTrain>& trains);

/// How many milliseconds `estimate` is ahead of `truth` or behind it.
float timingErrorMs(Phasor estimate, const ActivationPhase& truth);

} // namespace atrialab
