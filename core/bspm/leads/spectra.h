#pragma once

#include "bspm/leads/components.h"
#include "bspm/leads/conditioning.h"

namespace atrialab {

inline constexpr Index spectrumLength = 2048;
inline constexpr double spectrumBinHz = windowClock.rateHz / spectrumLength;

inline constexpr Index fadedSamples = 100; ///< At either end.

/// Ones that rise from zero and fall to it.
Signal fadeOver(Index count);

Index binAt(double hz);
Eigen::ArrayXf binFrequencies();
Eigen::ArrayXf between(const Eigen::ArrayXf& spectrum, double lowHz, double highHz);

/// The Fourier transform of up to a window, as far as half the rate.
Eigen::VectorXcf binsOf(const Signal& signal);

/// The mean over [sample, signal] signals of up to a window, whose ends are faded, up to half the
/// rate. That of white noise is its variance.
Eigen::ArrayXf powerSpectrum(const Frames& waves);

/// The middle of the strongest peak from 3 to 11 Hz, where fibrillation lies.
double fibrillationHz(const Eigen::ArrayXf& spectrum);

/// How well the signals of that spectrum match themselves after 0.09 to 1.3 s, at best: near one
/// for a regular rhythm, and near zero for noise. Fine detail is given more weight than drift.
double repetitionOf(const Eigen::ArrayXf& spectrum);

/// The signals with faded ends, and with each bin of their spectrum scaled by `gain`.
Frames fadedAndFiltered(const Frames& waves, const Eigen::ArrayXf& gain);

} // namespace atrialab
