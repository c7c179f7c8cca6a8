#pragma once

#include "ecg/ecg.h"

namespace atrialab {

/// As in Russo et al.: each lead less its moving mean over 101 samples, then z-scored. A flat lead
/// becomes zeros.
Frames preprocessedEcg(const Frames& millivolts);

/// Statistical, temporal and spectral features of ten seconds of a lead, by TSFEL's names and
/// definitions.
std::vector<std::pair<std::string, double>> leadFeatures(const Signal& lead);

/// [ECG, feature]: the features of each preprocessed lead.
Frames ecgFeatures(const std::vector<Ecg>& ecgs);

/// `features` in standard deviations of `reference` from its mean. A feature that does not vary in
/// `reference` becomes zero.
Frames standardisedBy(const Frames& reference, const Frames& features);

} // namespace atrialab
