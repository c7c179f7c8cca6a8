#include "rating/results/tables.h"

#include "ecg/ecg.h"

namespace atrialab::rating {
namespace {

using Style = Column::Style;
using Row = std::vector<Cell>;

template <typename Number>
Cell counted(Number count) {
    return static_cast<double>(count);
}

std::string capitalised(std::string text) {
    text.front() = static_cast<char>(std::toupper(text.front()));
    return text;
}

const Column raterColumn{"rater", "Rater"};

void addIntervalColumns(ResultTable& table, const Column& value) {
    table.columns.insert(table.columns.end(), {value,
                                               {value.key + "_low", "95% CI from", value.style},
                                               {value.key + "_high", "to", value.style}});
}

Row withEstimate(Row row, const Estimate& estimate, const Row& after = {}) {
    row.insert(row.end(), {estimate.value, estimate.low, estimate.high});
    row.insert(row.end(), after.begin(), after.end());
    return row;
}

ResultTable raterTable(const Analysis& analysis) {
    ResultTable table{"raters",
                      "Raters",
                      "Consistent: repeated items whose first question got the same answer twice.",
                      {raterColumn,
                       {"role", "Role"},
                       {"experience", "Experience"},
                       {"medium", "Medium"},
                       {"completed", "Items completed", Style::Count},
                       {"median_s", "Median time, s", Style::Decimal},
                       {"repeats", "Repeats", Style::Count},
                       {"consistent", "Consistent", Style::Count}}};
    for (const Ballot& ballot : analysis.ballots)
        table.rows.push_back({ballot.name(), ballot.rater.role, ballot.rater.experience,
                              nameOf(ballot.rater.medium), counted(ballot.completeCount),
                              ballot.medianSeconds, counted(ballot.repeatCount),
                              counted(ballot.consistentCount)});
    return table;
}

ResultTable outcomeTable(const Analysis& analysis) {
    const Questionnaire& questionnaire = analysis.questionnaire();
    ResultTable table{"outcomes",
                      "Outcomes",
                      "Undecided: a rater's \"Not sure\" or the majority's ties, which the other "
                      "columns include unless they are left out.",
                      {raterColumn}};
    for (const Side truth : bothSides) {
        if (questionnaire.paired)
            table.columns.push_back(
                {nameOf(truth) + "_chosen", chosenTitle(questionnaire.kind, truth), Style::Count});
        else
            for (const Side verdict : bothSides)
                table.columns.push_back({nameOf(truth) + "_as_" + nameOf(verdict),
                                         outcomeTitle(questionnaire.kind, static_cast<int>(truth),
                                                      static_cast<int>(verdict)),
                                         Style::Count});
    }
    table.columns.push_back({"undecided", "Undecided", Style::Count});
    for (const Tally& tally : analysis.tallies) {
        const Eigen::Matrix2i& counts = tally.outcomes;
        table.rows.push_back(questionnaire.paired
                                 ? Row{tally.name, counted(counts.trace()), counted(tally.fooled)}
                                 : Row{tally.name, counted(counts(0, 0)), counted(counts(0, 1)),
                                       counted(counts(1, 0)), counted(counts(1, 1))});
        table.rows.back().push_back(counted(tally.undecided));
    }
    return table;
}

ResultTable chanceTable(const Analysis& analysis) {
    const Questionnaire& questionnaire = analysis.questionnaire();
    ResultTable table{
        "chance",
        fooledTitle(questionnaire) + ", and tests against chance",
        "Wilson intervals. Both tests are exact, two-sided and not corrected for the number of "
        "raters. The binomial one sets accuracy against 50%; Fisher's also holds when a rater "
        "favours one answer and the sides are unequal. A large p does not show that the sides "
        "cannot be told apart.",
        {raterColumn, {"count", "Count", Style::Count}, {"of", "Of", Style::Count}}};
    addIntervalColumns(table, {"share", "Share", Style::Percent});
    table.columns.insert(
        table.columns.end(),
        {{"accuracy",
          questionnaire.paired ? chosenTitle(questionnaire.kind, Side::Real) : "Accuracy",
          Style::Percent},
         {"p_binomial", "p, binomial", Style::Probability},
         {"p_fisher", "p, Fisher", Style::Probability}});
    for (const Tally& tally : analysis.tallies) {
        const int right = tally.outcomes.trace();
        const int total = tally.outcomes.sum();
        table.rows.push_back(withEstimate(
            {tally.name, counted(tally.fooled), counted(tally.exposed)}, tally.fooledShare(),
            {proportion(right, total).value, binomialTest(right, total),
             fisherTest(tally.outcomes)}));
    }
    return table;
}

/// [item, rater]: the answers to a question as they count.
Eigen::MatrixXi answersTo(const Analysis& analysis, std::size_t question) {
    const bool verdict = question == 0 && analysis.questionnaire().hasVerdict();
    Eigen::MatrixXi answers(analysis.panel.key.items.size(), analysis.ballots.size());
    for (Index item = 0; item < answers.rows(); ++item)
        for (Index rater = 0; rater < answers.cols(); ++rater) {
            const Ballot& ballot = analysis.ballots[rater];
            answers(item, rater) = verdict ? ballot.verdicts[item] : ballot.choices[item][question];
        }
    return answers;
}

void addAgreement(ResultTable& table, const Analysis& analysis, std::size_t question) {
    const Question& asked = analysis.questionnaire().questions[question];
    const auto options = std::ssize(asked.options);
    const Eigen::MatrixXi answers = answersTo(analysis, question);
    Eigen::MatrixXi votes(0, options);
    for (Index item = 0; item < answers.rows() && analysis.personCount > 1; ++item) {
        const Eigen::ArrayXi people = answers.row(item).head(analysis.personCount);
        if ((people == unanswered).any())
            continue;
        votes.conservativeResize(votes.rows() + 1, options);
        for (int option = 0; option < options; ++option)
            votes(votes.rows() - 1, option) = static_cast<int>((people == option).count());
    }
    if (votes.rows() > 0)
        table.rows.push_back(withEstimate({asked.text, "Fleiss",
                                           fmt::format("The panel of {}", analysis.personCount),
                                           counted(votes.rows())},
                                          {fleissKappa(votes)}));
    const auto addCohen = [&](const std::string& names, const auto& one, const auto& other) {
        Eigen::MatrixXi pairs = Eigen::MatrixXi::Zero(options, options);
        for (Index item = 0; item < answers.rows(); ++item)
            if (one[item] != unanswered && other[item] != unanswered)
                ++pairs(one[item], other[item]);
        if (pairs.sum() > 0)
            table.rows.push_back(withEstimate({asked.text, "Cohen", names, counted(pairs.sum())},
                                              cohenKappa(pairs)));
    };
    for (Index first = 0; first < answers.cols(); ++first) {
        const Ballot& ballot = analysis.ballots[first];
        for (Index second = first + 1; second < answers.cols(); ++second)
            addCohen(ballot.name() + " and " + analysis.ballots[second].name(), answers.col(first),
                     answers.col(second));
        if (asked.type == QuestionType::Verdict && !ballot.isPerson() && !analysis.majority.empty())
            addCohen("Majority and " + ballot.name(), analysis.majority, answers.col(first));
    }
}

ResultTable agreementTable(const Analysis& analysis) {
    ResultTable table{"agreement",
                      "Agreement between raters",
                      "Over the items that all the named raters answered. Kappa is undefined if "
                      "only one answer was ever given; its interval is a large-sample one, and "
                      "rough for few items.",
                      {{"question", "Question"},
                       {"method", "Method"},
                       {"raters", "Raters"},
                       {"items", "Items", Style::Count}}};
    addIntervalColumns(table, {"kappa", "Kappa", Style::Decimal});
    const std::vector<Question>& questions = analysis.questionnaire().questions;
    for (std::size_t question = 0; question < questions.size(); ++question)
        if (questions[question].type != QuestionType::Likert)
            addAgreement(table, analysis, question);
    return table;
}

ResultTable diagnosisTable(const Analysis& analysis) {
    ResultTable table{"diagnoses",
                      "Diagnoses against the intended class",
                      "Of the items that have a class and were given a diagnosis.",
                      {raterColumn,
                       {"side", "Side"},
                       {"as_intended", "As intended", Style::Count},
                       {"of", "Of", Style::Count}}};
    addIntervalColumns(table, {"share", "Share", Style::Percent});
    table.columns.push_back({"kappa", "Cohen's kappa", Style::Decimal});
    for (const Ballot& ballot : analysis.ballots)
        for (const Side side : bothSides)
            if (const Eigen::MatrixXi counts = analysis.diagnoses(side, &ballot); counts.sum() > 0)
                table.rows.push_back(withEstimate(
                    {ballot.name(), nameOf(side), counted(counts.trace()), counted(counts.sum())},
                    proportion(counts.trace(), counts.sum()), {cohenKappa(counts).value}));
    return table;
}

ResultTable confusionTable(const Analysis& analysis) {
    ResultTable table{
        "confusion", "Diagnoses of the panel", "", {{"side", "Side"}, {"intended", "Intended"}}};
    for (const EcgClass given : ecgClasses)
        table.columns.push_back({nameOf(given), nameOf(given), Style::Count});
    for (const Side side : bothSides) {
        const Eigen::MatrixXi counts = analysis.diagnoses(side);
        for (int intended = 0; intended < ecgClassCount && counts.sum() > 0; ++intended) {
            table.rows.push_back({nameOf(side), nameOf(ecgClasses.at(intended))});
            for (const int count : counts.row(intended))
                table.rows.back().push_back(counted(count));
        }
    }
    return table;
}

ResultTable optionTable(const Analysis& analysis) {
    const Questionnaire& questionnaire = analysis.questionnaire();
    ResultTable table{"options",
                      "Other answers of the panel",
                      "",
                      {{"question", "Question"}, {"answer", "Answer"}}};
    if (questionnaire.paired)
        table.columns.push_back({"pairs", "Pairs", Style::Count});
    else
        for (const Side side : bothSides)
            table.columns.push_back(
                {nameOf(side), capitalised(sideName(questionnaire.kind, side)), Style::Count});
    for (std::size_t question = questionnaire.hasVerdict() ? 1 : 0;
         question < questionnaire.questions.size(); ++question) {
        const Question& asked = questionnaire.questions[question];
        const Eigen::MatrixXd counts = analysis.optionCounts(question).cast<double>();
        const auto addRow = [&](const std::string& answer, const Eigen::VectorXd& values) {
            table.rows.push_back({asked.text, answer});
            table.rows.back().insert(table.rows.back().end(), values.begin(), values.end());
        };
        if (counts.sum() == 0)
            continue;
        for (Index option = 0; option < counts.rows(); ++option)
            addRow(asked.options[option], counts.row(option));
        if (asked.type == QuestionType::Likert) {
            const auto scores =
                Eigen::VectorXd::LinSpaced(counts.rows(), 1, static_cast<double>(counts.rows()));
            addRow(fmt::format("Mean, from 1 to {}", counts.rows()),
                   (counts.transpose() * scores).cwiseQuotient(counts.colwise().sum().transpose()));
        }
    }
    return table;
}

ResultTable commentTable(const Analysis& analysis) {
    ResultTable table{"comments",
                      "Comments",
                      "",
                      {raterColumn, {"item", "Item", Style::Count}, {"comment", "Comment"}}};
    for (std::size_t rater = 0; rater < analysis.ballots.size(); ++rater)
        for (const Response& response : analysis.panel.raters[rater].responses)
            if (!response.comment.empty())
                table.rows.push_back(
                    {analysis.ballots[rater].name(), counted(response.item + 1), response.comment});
    return table;
}

ResultTable itemTable(const Analysis& analysis) {
    const Questionnaire& questionnaire = analysis.questionnaire();
    ResultTable table{
        "items",
        "Verdicts by item",
        "Of the people, without any model. Items are numbered as in the key.",
        {{"item", "Item", Style::Count},
         {"side", questionnaire.paired ? "Side of A" : "Side"},
         {"class", "Class"},
         {"wrong", questionnaire.paired ? fooledTitle(questionnaire) : "Taken for the other side",
          Style::Count},
         {"of", "Of", Style::Count},
         {"share", "Share", Style::Percent},
         {"not_sure", "Not sure", Style::Count}}};
    for (const ItemTally& tally : analysis.itemTallies()) {
        const Identity& shown = analysis.panel.key.items[tally.item].tracings.front();
        table.rows.push_back({counted(tally.item + 1), sideName(questionnaire.kind, shown.side),
                              shown.label, counted(tally.wrong), counted(tally.counted),
                              proportion(tally.wrong, tally.counted).value,
                              counted(tally.notSure)});
    }
    return table;
}

ResultTable answerTable(const Analysis& analysis) {
    const Questionnaire& questionnaire = analysis.questionnaire();
    ResultTable table{"answers",
                      "All answers",
                      questionnaire.paired ? "Side, class and source are those of A." : "",
                      {raterColumn,
                       {"position", "Position", Style::Count},
                       {"item", "Item", Style::Count},
                       {"repeat_of", "Repeat of", Style::Count},
                       {questionnaire.paired ? "side_of_a" : "side", "Side"},
                       {"class", "Class"},
                       {"source", "Source"},
                       {"seconds", "Time, s", Style::Decimal}},
                      {},
                      true};
    for (std::size_t question = 0; question < questionnaire.questions.size(); ++question)
        table.columns.push_back(
            {fmt::format("question_{}", question + 1), questionnaire.questions[question].text});
    for (std::size_t rater = 0; rater < analysis.ballots.size(); ++rater) {
        int position = 0;
        for (const Response& response : analysis.panel.raters[rater].responses) {
            const KeyItem& item = analysis.panel.key.items[response.item];
            const Identity& shown = item.tracings.front();
            Row row{analysis.ballots[rater].name(),
                    counted(++position),
                    counted(response.item + 1),
                    item.repeatOf ? *item.repeatOf + 1.0 : undefined,
                    sideName(questionnaire.kind, shown.side),
                    shown.label,
                    shown.source,
                    response.seconds.value_or(undefined)};
            for (std::size_t question = 0; question < response.choices.size(); ++question) {
                const int choice = response.choices[question];
                row.emplace_back(
                    choice == unanswered ? "" : questionnaire.questions[question].options[choice]);
            }
            table.rows.push_back(std::move(row));
        }
    }
    return table;
}

} // namespace

std::string Column::show(const Cell& cell) const {
    if (const auto* text = std::get_if<std::string>(&cell))
        return *text;
    const double value = std::get<double>(cell);
    if (std::isnan(value))
        return "-";
    switch (style) {
    case Style::Percent:
        return fmt::format("{:.0f}%", 100 * value);
    case Style::Probability:
        return value < 0.001 ? "<0.001" : fmt::format("{:.3f}", value);
    case Style::Text:
    case Style::Count:
    case Style::Decimal:
        break;
    }
    return fmt::format("{:.{}f}", value,
                       style == Style::Count && value == std::round(value) ? 0 : 2);
}

std::vector<ResultTable> tablesOf(const Analysis& analysis) {
    std::vector<ResultTable> tables;
    for (const auto make :
         {outcomeTable, chanceTable, agreementTable, diagnosisTable, confusionTable, optionTable,
          raterTable, commentTable, answerTable, itemTable})
        if (ResultTable table = make(analysis); !table.rows.empty())
            tables.push_back(std::move(table));
    return tables;
}

std::string fooledTitle(const Questionnaire& questionnaire) {
    return questionnaire.paired ? chosenTitle(questionnaire.kind, Side::Synthetic)
                                : outcomeTitle(questionnaire.kind, 1, 0);
}

std::string chosenTitle(ItemKind kind, Side side) {
    return capitalised(sideName(kind, side)) + " chosen";
}

std::string outcomeTitle(ItemKind kind, int truth, int verdict) {
    return capitalised(sideName(kind, bothSides.at(truth))) + " taken for " +
           sideName(kind, bothSides.at(verdict));
}

} // namespace atrialab::rating
