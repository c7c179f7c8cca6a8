#include "rating/files/json.h"

#include "io/text.h"

namespace atrialab::rating {

std::string textOf(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

void parseJson(const std::string& text, const std::function<void(const Json&)>& read) {
    try {
        read(Json::parse(text, nullptr, true, true));
    } catch (const Json::exception& failure) {
        const std::string_view cause = failure.what(); // After the library's own code, in brackets.
        throw Error("the file is cut off, damaged or mistyped: {}",
                    cause.substr(cause.find(']') + 2));
    }
}

void readJson(const Path& path, const std::function<void(const Json&)>& read) {
    withFileContext(path, [&] { parseJson(readText(path), read); });
}

int indexIn(const Json& number, std::size_t count, const char* noun) {
    if (!number.is_number() || number < 1 || number > count || number != number.get<int>())
        throw Error("there is no {} {}; they run from 1 to {}", noun, number.dump(), count);
    return number.get<int>() - 1;
}

Json jsonOf(const Questionnaire& questionnaire) {
    Json questions = Json::array();
    for (const Question& question : questionnaire.questions)
        questions.push_back({{"type", nameOf(question.type)},
                             {"text", question.text},
                             {"options", question.options},
                             {"when", nameOf(question.when)}});
    return {{"kind", nameOf(questionnaire.kind)},
            {"paired", questionnaire.paired},
            {"title", questionnaire.title},
            {"instructions", questionnaire.instructions},
            {"questions", questions}};
}

Questionnaire questionnaireIn(const Json& json) {
    Questionnaire read{enumNamed<ItemKind>(json.at("kind")), json.at("paired"), json.at("title"),
                       json.at("instructions")};
    for (const Json& question : json.at("questions"))
        read.questions.push_back({enumNamed<QuestionType>(question.at("type")), question.at("text"),
                                  question.at("options"),
                                  enumNamed<When>(question.value("when", "always"))});
    read.check();
    return read;
}

} // namespace atrialab::rating
