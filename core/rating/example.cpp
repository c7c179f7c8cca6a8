#include "rating/example.h"

#include "denoise/simulated_beats.h"
#include "ecg/ecg.h"
#include "io/study/study_file.h"
#include "rating/building/draft.h"

namespace atrialab::rating {
namespace {

int madeUpChoice(const Question& question, const Identity& shown, Random& random) {
    if (question.type == QuestionType::Verdict) {
        if (random.chance(0.08))
            return saysNotSure;
        return random.chance(0.62) == (shown.side == Side::Real) ? saysYes : saysNo;
    }
    if (question.type == QuestionType::Diagnosis && !shown.label.empty() && random.chance(0.5))
        return static_cast<int>(enumNamed<EcgClass>(shown.label));
    return static_cast<int>(random.below(std::ssize(question.options)));
}

} // namespace

Answers madeUpAnswers(const Key& key, const std::string& code, std::uint64_t seed) {
    const Questionnaire& questionnaire = key.questionnaire;
    Random random(seed);
    Answers answers{key.packId, {code, "Nobody", "None", Medium::MadeUp}};
    for (const int item : random.permutation(std::ssize(key.items))) {
        Choices choices(questionnaire.questions.size(), unanswered);
        for (std::size_t question = 0; question < choices.size(); ++question)
            if (questionnaire.asks(question, choices))
                choices[question] = madeUpChoice(questionnaire.questions[question],
                                                 key.items[item].tracings.front(), random);
        answers.responses.push_back({item, choices, random.logUniform(4, 30)});
    }
    return answers;
}

Path writeExample(const Path& folder) {
    create_directories(folder);
    const Path beats = folder / "synthetic-beats.h5";
    writeStudy(beats, {.recordings = {exampleMapRecording()}});
    const Draft draft(
        std::make_shared<const Pools>(gatherPools({.kind = ItemKind::Map, .paths = {beats}})),
        {.repeats = 2, .seed = 1});
    Questionnaire questionnaire = defaultQuestionnaire(ItemKind::Map, false);
    questionnaire.title = "Example: action potentials";
    questionnaire.instructions += " In this example, all are simulated.";
    const Sealed sealed = draft.seal(questionnaire);
    Path keyPath = folder / "key.json";
    writeSealed(sealed, folder / "pack.h5", keyPath);
    for (const char letter : {'A', 'B', 'C'}) {
        const std::string code(1, letter);
        writeAnswers(folder / answersFileName(sealed.key.packId, "made-up-" + code),
                     madeUpAnswers(sealed.key, "Example " + code, letter));
    }
    return keyPath;
}

} // namespace atrialab::rating
