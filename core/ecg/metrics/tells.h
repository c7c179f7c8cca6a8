#pragma once

#include "ecg/ecg.h"

// What gives a synthetic ECG away: how its beats vary, its noise and its spectrum.

namespace atrialab {

/// Each with its name in words. What cannot be measured is zero.
std::vector<std::pair<std::string, double>> tellsOf(const Ecg& ecg);

/// [ECG, tell]
Frames tellRows(const std::vector<Ecg>& ecgs);

struct Detection {
    double auc = 0;
    /// Each tell's own AUC, the furthest from a half first.
    std::vector<std::pair<std::string, double>> tells;
};

/// By random forests that each learn from two thirds of both sides, and are tested on the rest.
Detection tellApart(const std::vector<Ecg>& real, const std::vector<Ecg>& others,
                    std::uint64_t seed);

} // namespace atrialab
