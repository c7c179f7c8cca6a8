#include "io/questions.h"

namespace atrialab {

std::string Question::inWords() const {
    return fmt::format("{} Give {}{}{}.", text, flag,
                       choices.empty() ? "" : " with one of: ", fmt::join(choices, ", "));
}

std::vector<Question> questionsAbout(const std::vector<Recording>& recordings,
                                     bool areArraysOfOneFile) {
    std::vector<Question> questions;
    std::vector<std::string> arrays;
    for (const Recording& recording : recordings)
        if (std::string name = recording.name.substr(0, recording.name.rfind(recordNumberMark));
            arrays.empty() || arrays.back() != name)
            arrays.push_back(std::move(name));
    if (areArraysOfOneFile && arrays.size() > 1)
        questions.push_back({"--variable", "Which array holds the signals?", true, arrays});
    const auto any = [&](const auto& test) { return std::ranges::any_of(recordings, test); };
    if (any([](const Recording& recording) { return std::isnan(recording.timeline.rateHz); }))
        questions.push_back({"--rate", "What is the sampling rate, in Hz?", true});
    if (any([](const Recording& recording) {
            return std::ranges::count(recording.channels, unknownUnit, &Channel::unit) > 0;
        }))
        questions.push_back(
            {.flag = "--unit", .text = "What is the signals' unit?", .suggestion = unknownUnit});
    return questions;
}

void requireAnswers(const std::vector<Question>& questions) {
    std::vector<std::string> open;
    for (const Question& question : questions)
        if (question.required)
            open.push_back(question.inWords());
    if (!open.empty())
        throw Error("the file leaves something open. {}", fmt::join(open, " "));
}

} // namespace atrialab
