#include "rating/questionnaire.h"

#include "ecg/ecg.h"
#include "io/text.h"

namespace atrialab::rating {
namespace {

constexpr std::size_t mostOptions = 9; // One for each digit key.

// The words that name the sides stay out of the defaults, and so out of the pack.
struct Wording {
    const char* title;
    const char* instructions;
    const char* single;
    const char* paired;
};
constexpr std::array<Wording, 4> wordings{
    {{"ECG questionnaire",
      "Some of these tracings were recorded from patients, and some were made by a computer.",
      "Is this an ECG?", "Which one was recorded from a patient?"},
     {"Electrogram questionnaire",
      "Some of these electrograms were recorded from patients, and some were made by a computer. "
      "All are scaled to the same height.",
      "Was this recorded from a patient?", "Which one was recorded from a patient?"},
     {"Action potential questionnaire",
      "Some of these monophasic action potentials were processed by a computer. All are scaled to "
      "the same height.",
      "Is this an unprocessed recording?", "Which one would you rather measure?"},
     {"Phase map questionnaire",
      "Some of these phase maps show the activity itself, and some a computer's estimate of it. "
      "Each is seen from two opposite sides, five times slower than life.",
      "Is this the activity itself?", "Which one is the activity itself?"}}};

std::vector<Question> ecgFollowUps() {
    Question diagnosis{QuestionType::Diagnosis, "Which diagnosis fits best?", {}, When::Yes};
    for (const EcgClass label : ecgClasses)
        diagnosis.options.push_back(inWords(label));
    return {diagnosis,
            {QuestionType::Choice,
             "How would you grade it?",
             {"Noise: it does not resemble an ECG, and R waves cannot be seen reliably",
              "Clearly not an ECG: some leads show periodic R waves, but no other wave is clear",
              "Almost an ECG: periodic R waves and most other waves, in a highly unlikely pattern"},
             When::No}};
}

void checkQuestion(const Questionnaire& whole, const Question& question) {
    const auto isBlank = [](const std::string& text) { return trimmed(text).empty(); };
    const bool first = &question == &whole.questions.front();
    if (isBlank(question.text) || std::ranges::any_of(question.options, isBlank))
        throw Error("it or one of its options has no text");
    if (question.options.size() < 2 || question.options.size() > mostOptions)
        throw Error("it needs 2 to {} options", mostOptions);
    if (question.type == QuestionType::Verdict && (!first || question.options.size() != 3))
        throw Error("a verdict comes first, and has three options: {} and not sure",
                    whole.paired ? "A, B" : "yes, no");
    if (question.type == QuestionType::Diagnosis &&
        (whole.kind != ItemKind::Ecg || whole.paired ||
         std::ssize(question.options) != ecgClassCount ||
         std::ranges::count(whole.questions, QuestionType::Diagnosis, &Question::type) > 1))
        throw Error("a diagnosis is asked once, of single ECGs, and has an option for each of {}",
                    fmt::join(namesOf(EcgClass{}), ", "));
    if (question.when != When::Always && (first || whole.paired || !whole.hasVerdict()))
        throw Error("only what follows a verdict on one tracing can depend on yes or no");
}

} // namespace

std::string sideName(ItemKind kind, Side side) {
    if (kind == ItemKind::Map)
        return side == Side::Real ? "raw" : "denoised";
    if (kind == ItemKind::Phase)
        return side == Side::Real ? "truth" : "imputed";
    return nameOf(side);
}

bool Questionnaire::asks(std::size_t question, const Choices& choices) const {
    const When when = questions[question].when;
    return when == When::Always || choices.front() == (when == When::Yes ? saysYes : saysNo);
}

bool Questionnaire::isComplete(const Choices& choices) const {
    for (std::size_t question = 0; question < questions.size(); ++question)
        if (asks(question, choices) && choices[question] == unanswered)
            return false;
    return true;
}

std::string Questionnaire::keysOf(std::size_t question) const {
    // Letters, so that a key pressed twice does not also answer the question that follows.
    if (questions[question].type == QuestionType::Verdict)
        return paired ? "ABS" : "YNS";
    return std::string("123456789").substr(0, questions[question].options.size());
}

void Questionnaire::check() const {
    if (questions.empty())
        throw Error("there must be at least one question");
    for (std::size_t question = 0; question < questions.size(); ++question) {
        try {
            checkQuestion(*this, questions[question]);
        } catch (const Error& error) {
            throw Error("question {}: {}", question + 1, error.what());
        }
    }
}

Question agreementScale(const std::string& statement) {
    return {QuestionType::Likert,
            statement,
            {"Strongly disagree", "Disagree", "Neither", "Agree", "Strongly agree"}};
}

Questionnaire defaultQuestionnaire(ItemKind kind, bool paired) {
    const Wording& wording = wordings.at(static_cast<std::size_t>(kind));
    Questionnaire made{kind, paired, wording.title, wording.instructions};
    const std::string noun = kind == ItemKind::Phase ? "Map" : "Tracing";
    made.questions.push_back(
        paired ? Question{QuestionType::Verdict,
                          wording.paired,
                          {noun + " A", noun + " B", "Not sure"}}
               : Question{QuestionType::Verdict, wording.single, {"Yes", "No", "Not sure"}});
    if (kind == ItemKind::Ecg && !paired)
        std::ranges::move(ecgFollowUps(), std::back_inserter(made.questions));
    else if (paired && hasCounterparts(kind))
        made.questions.push_back(agreementScale("The two would lead me to the same conclusions."));
    else if (!paired)
        made.questions.push_back({QuestionType::Likert,
                                  "How plausible is it?",
                                  {"Not at all", "Slightly", "Moderately", "Very", "Entirely"}});
    return made;
}

} // namespace atrialab::rating
