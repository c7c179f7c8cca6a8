#pragma once

#include "base/enum_names.h"
#include "study/arrays.h"

namespace atrialab {

/// What the classifier answers.
enum class RhythmClass { Sinus, AfFibrosis, AfRotors, Unknown };
inline EnumNames namesOf(RhythmClass /*tag*/) {
    return {"sinus", "af-fibrosis", "af-rotors", "unknown"};
}

/// Without `Unknown`.
inline constexpr int rhythmClassCount = 3;

using ClassProbabilities = Eigen::Matrix<float, 1, rhythmClassCount>;

inline RhythmClass likeliest(const ClassProbabilities& probabilities) {
    Index best = 0;
    probabilities.maxCoeff(&best);
    return static_cast<RhythmClass>(best);
}

/// What a window of leads is known to be.
struct RhythmLabel {
    RhythmClass rhythm = RhythmClass::Unknown;
    int individual = 0;
};

} // namespace atrialab
