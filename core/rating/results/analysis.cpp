#include "rating/results/analysis.h"

#include "ecg/ecg.h"

namespace atrialab::rating {
namespace {

double middleOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values.empty() ? undefined
                          : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// The choices as if A and B stood as they do in the original.
Choices asForOriginal(const Key& key, const Response& response) {
    const KeyItem& item = key.items[response.item];
    Choices choices = response.choices;
    if (item.repeatOf && key.questionnaire.hasVerdict() &&
        item.tracings.front().side != key.items[*item.repeatOf].tracings.front().side &&
        (choices.front() == saysYes || choices.front() == saysNo))
        choices.front() = choices.front() == saysYes ? saysNo : saysYes;
    return choices;
}

Ballot ballotOf(const Key& key, const Answers& answers, NotSureRule notSure) {
    const Choices blank(key.questionnaire.questions.size(), unanswered);
    Ballot ballot{answers.rater, std::vector<Choices>(key.items.size(), blank)};
    std::vector<double> seconds;
    for (const Response& response : answers.responses) {
        if (!response.hasChoices())
            continue;
        // A model is asked only for its verdict.
        if (!ballot.isPerson() || key.questionnaire.isComplete(response.choices))
            ++ballot.completeCount;
        if (response.seconds)
            seconds.push_back(*response.seconds);
        const Choices choices = asForOriginal(key, response);
        Choices& first = ballot.choices[key.items[response.item].repeatOf.value_or(response.item)];
        if (first == blank) {
            first = choices;
        } else if (first.front() != unanswered && choices.front() != unanswered) {
            ++ballot.repeatCount;
            ballot.consistentCount += first.front() == choices.front() ? 1 : 0;
        }
    }
    ballot.medianSeconds = middleOf(seconds);
    const int doubt = notSure == NotSureRule::Real ? saysYes : unanswered;
    if (key.questionnaire.hasVerdict())
        for (const Choices& choices : ballot.choices)
            ballot.verdicts.push_back(choices.front() == saysNotSure ? doubt : choices.front());
    return ballot;
}

Tally tallyOf(const Analysis& analysis, const std::string& name, const Choices& verdicts,
              std::ptrdiff_t undecided) {
    Tally tally{.name = name, .undecided = static_cast<int>(undecided)};
    for (std::size_t item = 0; item < verdicts.size(); ++item)
        if (verdicts[item] != unanswered)
            ++tally.outcomes(static_cast<int>(analysis.sideOf(item)), verdicts[item]);
    const bool paired = analysis.questionnaire().paired;
    tally.fooled = tally.outcomes(1, 0) + (paired ? tally.outcomes(0, 1) : 0);
    tally.exposed = paired ? tally.outcomes.sum() : tally.outcomes.row(1).sum();
    return tally;
}

void addMajority(Analysis& analysis) {
    constexpr std::array tieVerdicts{unanswered, saysYes, saysNo}; // In the order of the rules.
    int ties = 0;
    for (std::size_t item = 0; item < analysis.panel.key.items.size(); ++item) {
        std::array<int, 2> votes{};
        for (const Ballot& ballot : analysis.ballots)
            if (ballot.isPerson() && ballot.verdicts[item] != unanswered)
                ++votes.at(ballot.verdicts[item]);
        int verdict = votes[saysYes] > votes[saysNo] ? saysYes : saysNo;
        if (votes[saysYes] == votes[saysNo]) {
            const bool tied = votes[saysYes] > 0;
            ties += tied ? 1 : 0;
            verdict =
                tied ? tieVerdicts.at(static_cast<std::size_t>(analysis.rules.ties)) : unanswered;
        }
        analysis.majority.push_back(verdict);
    }
    analysis.tallies.push_back(tallyOf(analysis, "Majority", analysis.majority, ties));
}

} // namespace

std::string Ballot::name() const {
    const bool marked = rater.medium == Medium::Model || rater.medium == Medium::MadeUp;
    return marked ? fmt::format("{} ({})", rater.code, nameOf(rater.medium)) : rater.code;
}

Analysis::Analysis(Panel merged, Rules chosen) : panel(std::move(merged)), rules(chosen) {
    if (questionnaire().paired)
        rules = {NotSureRule::LeftOut, TieRule::LeftOut};
    for (const Answers& answers : panel.raters)
        ballots.push_back(ballotOf(panel.key, answers, rules.notSure));
    personCount = static_cast<int>(std::ranges::count_if(ballots, &Ballot::isPerson));
    if (!questionnaire().hasVerdict())
        return;
    for (const Ballot& ballot : ballots)
        tallies.push_back(tallyOf(*this, ballot.name(), ballot.verdicts,
                                  std::ranges::count_if(ballot.choices, [](const Choices& each) {
                                      return each.front() == saysNotSure;
                                  })));
    if (personCount > 1)
        addMajority(*this);
}

std::optional<std::size_t> Analysis::diagnosisQuestion() const {
    const std::vector<Question>& questions = questionnaire().questions;
    const auto found = std::ranges::find(questions, QuestionType::Diagnosis, &Question::type);
    if (found == questions.end())
        return std::nullopt;
    return found - questions.begin();
}

Eigen::MatrixXi Analysis::diagnoses(Side side, const Ballot* only) const {
    Eigen::MatrixXi table = Eigen::MatrixXi::Zero(ecgClassCount, ecgClassCount);
    const auto question = diagnosisQuestion();
    for (std::size_t item = 0; question && item < panel.key.items.size(); ++item) {
        const std::string& label = panel.key.items[item].tracings.front().label;
        if (sideOf(item) != side || label.empty())
            continue;
        for (const Ballot& ballot : ballots)
            if (const int choice = ballot.choices[item][*question];
                choice != unanswered && (only != nullptr ? &ballot == only : ballot.isPerson()))
                ++table(static_cast<int>(enumNamed<EcgClass>(label)), choice);
    }
    return table;
}

std::vector<ItemTally> Analysis::itemTallies() const {
    std::vector<ItemTally> each;
    for (std::size_t item = 0; item < panel.key.items.size(); ++item) {
        if (!questionnaire().hasVerdict() || personCount == 0 || panel.key.items[item].repeatOf)
            continue;
        ItemTally& tally = each.emplace_back(ItemTally{item});
        for (const Ballot& ballot : ballots) {
            if (!ballot.isPerson())
                continue;
            tally.notSure += ballot.choices[item].front() == saysNotSure ? 1 : 0;
            tally.counted += ballot.verdicts[item] != unanswered ? 1 : 0;
            tally.wrong +=
                ballot.verdicts[item] == (sideOf(item) == Side::Real ? saysNo : saysYes) ? 1 : 0;
        }
    }
    return each;
}

Eigen::MatrixXi Analysis::optionCounts(std::size_t question) const {
    const bool paired = questionnaire().paired;
    Eigen::MatrixXi counts = Eigen::MatrixXi::Zero(
        std::ssize(questionnaire().questions[question].options), paired ? 1 : 2);
    for (const Ballot& ballot : ballots)
        for (std::size_t item = 0; item < ballot.choices.size(); ++item)
            if (const int choice = ballot.choices[item][question];
                choice != unanswered && ballot.isPerson())
                ++counts(choice, paired ? 0 : static_cast<int>(sideOf(item)));
    return counts;
}

} // namespace atrialab::rating
