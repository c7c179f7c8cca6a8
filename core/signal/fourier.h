#pragma once

#include "study/arrays.h"

namespace atrialab {

/// The bins of a real signal, padded with zeros to `length` samples, from zero to half the rate.
Eigen::VectorXcf halfSpectrum(const Signal& signal, Index length);
Eigen::VectorXcd halfSpectrum(const Eigen::VectorXd& signal);

/// The `length` real samples that have those bins.
Signal signalOfHalfSpectrum(const Eigen::VectorXcf& bins, Index length);

/// The complex samples that have these bins, from zero to the rate.
Eigen::VectorXcf signalOfSpectrum(const Eigen::VectorXcf& bins);

} // namespace atrialab
