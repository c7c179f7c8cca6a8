#pragma once

#include "study/arrays.h"

#include <map>
#include <optional>

namespace atrialab {

inline constexpr double fastestHumanCycleHz = 15;

/// The rhythm's rate, from 0.6 to 15 Hz: the first strong peak of the stretches' pooled
/// autocorrelation. A spectrum's peak would often be a harmonic, as activations are sharp.
/// The stretches have no gaps. Empty if nothing repeats.
std::optional<double> dominantCycleHz(const std::vector<Signal>& stretches, double rateHz);

/// The same up to another rate, for a small heart.
std::optional<double> dominantCycleHz(const std::vector<Signal>& stretches, double rateHz,
                                      double fastestHz);

/// The analytic signal of the band from a third to three times `cyclesPerSample`, for a signal
/// without gaps. The band leaves out drift and noise, and is still wide enough to follow a
/// meandering tip.
Eigen::VectorXcf analyticSignal(const Signal& signal, double cyclesPerSample);

/// The local amplitude and phase of one frequency, by least squares over a little less than two
/// cycles. Unlike a Hilbert transform it is unbiased up to the ends of a short stretch.
class PhasorFit {
public:
    explicit PhasorFit(double cyclesPerSample);
    Eigen::VectorXcf operator()(const Signal& signal);

private:
    /// Turns a window into the phasor at its sample `centre`.
    Eigen::RowVectorXcf tapsFor(Index width, Index centre) const;

    double cyclesPerSample_;
    Index reach_;
    std::map<Index, std::vector<Eigen::RowVectorXcf>> tapsByWidth_;
};

} // namespace atrialab
