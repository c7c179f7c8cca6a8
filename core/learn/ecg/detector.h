#pragma once

#include "ecg/ecg.h"

namespace atrialab {

/// The AUC of a small convolutional network that learns to tell the two apart from two thirds of
/// each, on the rest.
double aucOfNetwork(const std::vector<Ecg>& real, const std::vector<Ecg>& others,
                    std::uint64_t seed);

} // namespace atrialab
