#include "rating/sitting.h"

#include "rating/order.h"

namespace atrialab::rating {

Sitting::Sitting(const Pack& pack, const Rater& rater, const Path& file)
    : questionnaire_(pack.questionnaire), file_(file), answers_{pack.id, rater} {
    if (plainCode(rater.code).empty())
        throw Error("Enter your code first.");
    std::vector<Response> earlier;
    if (exists(file))
        earlier = readAnswers(file, pack.id, questionnaire_, pack.items.size()).responses;
    for (const int item : orderFor(pack, rater.code)) {
        const auto found = std::ranges::find(earlier, item, &Response::item);
        answers_.responses.push_back(
            found != earlier.end()
                ? *found
                : Response{item, Choices(questionnaire_.questions.size(), unanswered)});
    }
    writeAnswers(file_, answers_);
    goTo(firstIncomplete());
}

int Sitting::completeCount() const {
    return static_cast<int>(std::ranges::count_if(answers_.responses, [&](const Response& each) {
        return questionnaire_.isComplete(each.choices);
    }));
}

int Sitting::firstIncomplete() const {
    int place = 0;
    while (place < itemCount() && questionnaire_.isComplete(answers_.responses[place].choices))
        ++place;
    return place;
}

std::optional<std::size_t> Sitting::firstAsked(std::size_t from, bool onlyUnanswered) const {
    const Choices& choices = response().choices;
    for (std::size_t question = from; question < choices.size(); ++question)
        if (questionnaire_.asks(question, choices) &&
            (!onlyUnanswered || choices[question] == unanswered))
            return question;
    return std::nullopt;
}

std::optional<std::size_t> Sitting::digitQuestion() const {
    return firstAsked(std::max<std::size_t>(cursor_, questionnaire_.hasVerdict() ? 1 : 0), false);
}

void Sitting::store(const Response& changed) {
    Answers next = answers_;
    next.responses.at(position_) = changed;
    writeAnswers(file_, next);
    answers_ = std::move(next);
}

void Sitting::choose(std::size_t question, int option) {
    Response changed = response();
    changed.choices.at(question) = option;
    for (std::size_t other = 0; other < changed.choices.size(); ++other)
        if (!questionnaire_.asks(other, changed.choices))
            changed.choices[other] = unanswered;
    store(changed);
    auto next = firstAsked(question + 1, false);
    if (!next)
        next = firstAsked(0, true);
    if (next)
        cursor_ = *next;
    else
        goTo(position_ + 1);
}

void Sitting::comment(const std::string& text) {
    Response changed = response();
    changed.comment = text;
    store(changed);
}

void Sitting::goTo(int position) {
    position_ = std::clamp(position, 0, itemCount());
    cursor_ = isAtEnd() ? 0 : firstAsked(0, true).value_or(0);
}

void Sitting::addTime(double seconds) {
    if (isAtEnd() || answers_.rater.medium == Medium::Paper)
        return;
    std::optional<double>& total = answers_.responses[position_].seconds;
    total = total.value_or(0) + seconds;
}

} // namespace atrialab::rating
