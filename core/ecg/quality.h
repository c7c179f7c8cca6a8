#pragma once

#include "base/enum_names.h"
#include "study/arrays.h"

namespace atrialab {

/// The four quality classes of Russo et al.
enum class EcgQuality { Noise, ClearlyNotEcg, AlmostEcg, Real };
inline EnumNames namesOf(EcgQuality /*tag*/) {
    return {"noise", "clearly not an ECG", "almost an ECG", "like a real ECG"};
}
inline constexpr Index ecgQualityCount = 4;

/// The evaluator's soft vote on one ECG.
struct QualityVote {
    Eigen::Array4f probabilities = Eigen::Array4f::Zero(); ///< In the order of `EcgQuality`.

    /// The quality score, from 0 to 1: the probability of the class of real ECGs.
    double score() const { return probabilities[static_cast<Index>(EcgQuality::Real)]; }

    EcgQuality likeliest() const {
        Index best = 0;
        probabilities.maxCoeff(&best);
        return static_cast<EcgQuality>(best);
    }
};

inline double meanQualityScore(const std::vector<QualityVote>& votes) {
    double sum = 0;
    for (const QualityVote& vote : votes)
        sum += vote.score();
    return sum / static_cast<double>(votes.size());
}

} // namespace atrialab
