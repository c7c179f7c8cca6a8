#pragma once

#include "bspm/classifier/rhythm_scores.h"

namespace atrialab {

class Hdf5Group;

/// One classifier's answers on individuals that it was not fitted to.
struct RhythmTrial {
    std::string classifier;
    std::string variant; ///< Of the data.
    std::string remark;
    std::vector<RhythmPrediction> predictions;

    /// "0.950 (0.87-0.98)".
    std::string scoreInWords(RhythmMetric metric) const;
};

/// For each classifier the scores of its variants side by side, their confusion matrices and points
/// of their ROC curves.
std::string trialTables(const std::vector<RhythmTrial>& trials);

// In the group "trials" of `root`.
void writeTrials(const Hdf5Group& root, const std::vector<RhythmTrial>& trials);
std::vector<RhythmTrial> readTrials(const Hdf5Group& root);

} // namespace atrialab
