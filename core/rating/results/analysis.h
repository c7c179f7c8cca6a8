#pragma once

#include "rating/results/panel.h"
#include "rating/results/statistics.h"

namespace atrialab::rating {

enum class NotSureRule { Real, LeftOut };
inline EnumNames namesOf(NotSureRule /*tag*/) {
    return {"real", "left-out"};
}

enum class TieRule { LeftOut, Real, Synthetic };
inline EnumNames namesOf(TieRule /*tag*/) {
    return {"left-out", "real", "synthetic"};
}

/// Of pairs, both are always left out: neither A nor B is the doubtful one.
struct Rules {
    NotSureRule notSure = NotSureRule::Real;
    TieRule ties = TieRule::LeftOut;
};

/// One rater's verdicts, or the majority's.
struct Tally {
    std::string name;
    /// [what it is, what it was taken for], real first. Of a pair, this is about A.
    Eigen::Matrix2i outcomes = Eigen::Matrix2i::Zero();
    int undecided = 0; ///< Times not sure, or for the majority ties, however they were counted.
    int fooled = 0;    ///< Synthetic items taken for real, or chosen from a pair.
    int exposed = 0;   ///< Synthetic items or pairs with a verdict that counts.

    Estimate fooledShare() const { return proportion(fooled, exposed); }
};

/// One rater's answers by item. Of a repeated item only the first showing counts, under the
/// original's number and with its A and B.
struct Ballot {
    Rater rater;
    std::vector<Choices> choices;
    Choices verdicts; ///< Yes, no or unanswered, once the rule for "Not sure" is applied.
    int completeCount = 0;
    int repeatCount = 0;     ///< Repeated items whose first question was answered twice.
    int consistentCount = 0; ///< Those with the same answer both times.
    double medianSeconds = undefined;

    bool isPerson() const { return rater.medium != Medium::Model; }

    /// The code, and a mark if a model or nobody answered.
    std::string name() const;
};

/// The people's verdicts on one item.
struct ItemTally {
    std::size_t item = 0;
    int wrong = 0; ///< Taken for the other side; of a pair, the synthetic one chosen.
    int counted = 0;
    int notSure = 0;
};

struct Analysis {
    Analysis(Panel merged, Rules chosen);

    const Questionnaire& questionnaire() const { return panel.key.questionnaire; }

    /// The side of an item, or of its tracing A.
    Side sideOf(std::size_t item) const { return panel.key.items[item].tracings.front().side; }

    std::optional<std::size_t> diagnosisQuestion() const;

    /// [intended class, diagnosis] over that side's items, for one rater or else all people.
    Eigen::MatrixXi diagnoses(Side side, const Ballot* only = nullptr) const;

    /// Without the repeats; empty unless a verdict was asked.
    std::vector<ItemTally> itemTallies() const;

    /// [option, side] over all people; for pairs, one column.
    Eigen::MatrixXi optionCounts(std::size_t question) const;

    Panel panel;
    Rules rules;
    std::vector<Ballot> ballots;
    std::vector<Tally> tallies; ///< As `ballots`, if a verdict was asked; then the majority's.
    Choices majority;           ///< By item; empty for fewer than two people. No model votes.
    int personCount = 0;
};

} // namespace atrialab::rating
