#pragma once

#include "study/arrays.h"

namespace atrialab {

/// How near an estimate is to one clean beat. Errors are shares of the clean beat's height, with
/// each signal's offset removed.
struct BeatScore {
    double pcc = 0;
    double mse = 0;

    /// NaN if the clean beat has no APD90, and infinite if only the estimate has none.
    double apd90ErrorMs = 0;

    double rmse() const { return std::sqrt(mse); }

    /// The peak is 1. An estimate without error gets 100 dB.
    double psnrDb() const { return -10 * std::log10(std::max(mse, 1e-10)); }
};

/// Both are upright, at 1 kHz and without gaps.
BeatScore scoreBeat(const Signal& clean, const Signal& estimate);

/// The cheap parts of the score.
double correlationOf(const Signal& clean, const Signal& estimate);
double meanSquaredError(const Signal& clean, const Signal& estimate);

} // namespace atrialab
