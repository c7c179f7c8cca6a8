#pragma once

#include "learn/ecg/evaluator_training.h"

// The evaluator's four-class data, as WFDB records in FOLDER/train/1 to FOLDER/test/4.

namespace atrialab {

struct QualitySetSettings {
    Index count = 8000; ///< The most real ECGs, for training. The test part has up to a quarter.
    Index ganSteps = 300;
    std::uint64_t seed = 1;
};

/// The test part comes from the folds 9 and 10, or without folds from a fifth of the patients.
/// Returns what the set holds, in words.
std::string buildQualitySet(std::vector<Ecg> real, const QualitySetSettings& settings,
                            const Path& folder, const Progress& progress);

/// `part` is "train" or "test".
QualityExamples readQualitySet(const Path& folder, const char* part,
                               std::vector<std::string>& warnings);

} // namespace atrialab
