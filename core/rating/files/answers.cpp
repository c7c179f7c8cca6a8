#include "rating/files/answers.h"

#include "base/fingerprint.h"
#include "io/text.h"
#include "rating/files/formats.h"
#include "rating/files/json.h"

#include <set>

namespace atrialab::rating {
namespace {

std::string answersFilePrefix(const std::string& packId) {
    return "answers-" + packId.substr(0, 8) + '-';
}

Response responseIn(const Json& json, const Questionnaire& questionnaire, std::size_t itemCount) {
    Response response{.item = indexIn(json.at("item"), itemCount, "item"),
                      .comment = json.value("comment", "")};
    const Json& choices = json.at("choices");
    if (choices.size() != questionnaire.questions.size())
        throw Error("item {} has {} choices for {} questions", response.item + 1, choices.size(),
                    questionnaire.questions.size());
    for (std::size_t question = 0; question < choices.size(); ++question) {
        const Json& choice = choices.at(question);
        const std::size_t optionCount = questionnaire.questions[question].options.size();
        response.choices.push_back(choice.is_null() ? unanswered
                                                    : indexIn(choice, optionCount, "option"));
        if (!choice.is_null() && !questionnaire.asks(question, response.choices))
            throw Error("item {} answers question {}, which its verdict does not lead to",
                        response.item + 1, question + 1);
    }
    if (json.contains("seconds") && json["seconds"] >= 0)
        response.seconds = json["seconds"].get<double>();
    return response;
}

} // namespace

std::string plainCode(std::string_view code) {
    std::string plain(trimmed(code));
    for (char& letter : plain)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return plain;
}

std::string answersFileName(const std::string& packId, std::string_view code) {
    const std::string plain = plainCode(code);
    std::string safe = plain.substr(0, 40);
    std::erase_if(safe, [](char letter) {
        return (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9') && letter != '-';
    });
    if (safe != plain)
        safe += fmt::format("_{:016x}", fnv1a(plain));
    return answersFilePrefix(packId) + safe + ".json";
}

std::vector<Path> answersFilesIn(const Path& folder, const std::string& packId) {
    std::set<Path> files;
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(folder, missing))
        if (entry.path().filename().string().starts_with(answersFilePrefix(packId)) &&
            entry.path().extension() == ".json")
            files.insert(entry.path());
    return {files.begin(), files.end()};
}

void writeAnswers(const Path& path, const Answers& answers) {
    Json responses = Json::array();
    for (const Response& response : answers.responses) {
        Json json{{"item", response.item + 1}, {"choices", Json::array()}};
        for (const int choice : response.choices)
            json["choices"].push_back(choice == unanswered ? Json() : Json(choice + 1));
        if (response.seconds)
            json["seconds"] = std::round(100 * *response.seconds) / 100;
        if (!response.comment.empty())
            json["comment"] = response.comment;
        responses.push_back(json);
    }
    const Rater& rater = answers.rater;
    writeText(path, textOf({{"format", nameOf(Format::Answers)},
                            {"format_version", formatVersion},
                            {"pack", answers.packId},
                            {"rater",
                             {{"code", rater.code},
                              {"role", rater.role},
                              {"experience", rater.experience},
                              {"medium", nameOf(rater.medium)}}},
                            {"responses", responses}}));
}

Answers readAnswers(const Path& path, const std::string& packId, const Questionnaire& questionnaire,
                    std::size_t itemCount) {
    requireFormat(path, Format::Answers);
    Answers answers;
    readJson(path, [&](const Json& json) {
        requireKnownVersion(json.at("format_version"));
        answers.packId = json.at("pack");
        if (answers.packId != packId)
            throw Error("these are answers to another pack ({}, not {})", answers.packId, packId);
        const Json& rater = json.at("rater");
        answers.rater = {rater.at("code"), rater.value("role", ""), rater.value("experience", ""),
                         enumNamed<Medium>(rater.at("medium"))};
        if (plainCode(answers.rater.code).empty())
            throw Error("the rater has no code");
        std::set<int> seen;
        for (const Json& response : json.at("responses")) {
            answers.responses.push_back(responseIn(response, questionnaire, itemCount));
            if (const int item = answers.responses.back().item; !seen.insert(item).second)
                throw Error("item {} is answered twice", item + 1);
        }
    });
    return answers;
}

} // namespace atrialab::rating
