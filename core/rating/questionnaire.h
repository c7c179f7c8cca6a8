#pragma once

#include "base/enum_names.h"

#include <array>

namespace atrialab::rating {

enum class ItemKind { Ecg, Electrogram, Map, Phase };
inline EnumNames namesOf(ItemKind /*tag*/) {
    return {"ecg", "electrogram", "map", "phase"};
}

/// What raters must not know of a tracing.
enum class Side { Real, Synthetic };
inline EnumNames namesOf(Side /*tag*/) {
    return {"real", "synthetic"};
}
inline constexpr std::array bothSides{Side::Real, Side::Synthetic};

template <typename Value>
struct BySide {
    Value real{};
    Value synthetic{};

    Value& operator[](Side side) { return side == Side::Real ? real : synthetic; }
    const Value& operator[](Side side) const { return side == Side::Real ? real : synthetic; }
};

/// "real" and "synthetic", "raw" and "denoised", or "truth" and "imputed".
std::string sideName(ItemKind kind, Side side);

/// A verdict's options mean yes, no and not sure, or for a pair A, B and not sure. Those of a
/// diagnosis follow `EcgClass`, and those of a Likert scale rise.
enum class QuestionType { Verdict, Diagnosis, Choice, Likert };
inline EnumNames namesOf(QuestionType /*tag*/) {
    return {"verdict", "diagnosis", "choice", "likert"};
}

/// After which verdict a question is asked.
enum class When { Always, Yes, No };
inline EnumNames namesOf(When /*tag*/) {
    return {"always", "yes", "no"};
}

inline constexpr int unanswered = -1;
inline constexpr int saysYes = 0;
inline constexpr int saysNo = 1;
inline constexpr int saysNotSure = 2;

/// For each question an option, from 0, or `unanswered`.
using Choices = std::vector<int>;

struct Question {
    QuestionType type = QuestionType::Choice;
    std::string text;
    std::vector<std::string> options;
    When when = When::Always;

    bool operator==(const Question&) const = default;
};

/// All that raters read.
struct Questionnaire {
    ItemKind kind = ItemKind::Ecg;
    bool paired = false; ///< Each item shows a tracing of each side, as A and B.
    std::string title;
    std::string instructions;
    std::vector<Question> questions; ///< A verdict, if there is one, comes first.

    bool hasVerdict() const { return questions.front().type == QuestionType::Verdict; }
    bool asks(std::size_t question, const Choices& choices) const;
    bool isComplete(const Choices& choices) const;

    /// A letter or digit for each option.
    std::string keysOf(std::size_t question) const;

    /// Refuses questions that could not be asked or analysed.
    void check() const;

    bool operator==(const Questionnaire&) const = default;
};

/// From "Strongly disagree" to "Strongly agree".
Question agreementScale(const std::string& statement);

/// For single ECGs, that of Russo et al.
Questionnaire defaultQuestionnaire(ItemKind kind, bool paired);

/// Whether each tracing of one side is a version of one on the other.
inline bool hasCounterparts(ItemKind kind) {
    return kind == ItemKind::Map || kind == ItemKind::Phase;
}

} // namespace atrialab::rating
