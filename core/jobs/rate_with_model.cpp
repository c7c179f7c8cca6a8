#include "jobs/rate_with_model.h"

#include "io/shipped_models.h"
#include "learn/ecg/evaluator.h"

namespace atrialab {

rating::Answers rateWithEvaluator(const rating::Pack& pack, const Path& model) {
    using namespace rating;
    const Questionnaire& questionnaire = pack.questionnaire;
    if (questionnaire.kind != ItemKind::Ecg || !questionnaire.hasVerdict())
        throw Error("the evaluator model gives only verdicts, and only on ECGs");
    if (const Path shipped = shippedModel("ecg-evaluator.h5"); model.empty() && !exists(shipped))
        throw Error(
            "{}: the evaluator model is missing; restore it, or go on without it as a rater",
            shipped.string());
    std::vector<Ecg> ecgs;
    for (const Item& item : pack.items)
        for (const Tracing& tracing : item)
            ecgs.push_back({tracing.values});
    const std::vector<QualityVote> votes = scoreEcgs(ecgs, model);
    Answers answers{pack.id,
                    {"Evaluator", model.empty() ? "The shipped model" : model.filename().string(),
                     "", Medium::Model}};
    for (int item = 0; item < std::ssize(pack.items); ++item) {
        const bool yes = questionnaire.paired
                             ? votes[2 * item].score() >= votes[2 * item + 1].score()
                             : votes[item].likeliest() == EcgQuality::Real;
        Choices choices(questionnaire.questions.size(), unanswered);
        choices.front() = yes ? saysYes : saysNo;
        answers.responses.push_back({item, choices});
    }
    return answers;
}

} // namespace atrialab
