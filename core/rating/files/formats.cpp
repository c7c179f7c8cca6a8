#include "rating/files/formats.h"

#include "io/hdf5/hdf5.h"
#include "io/text.h"
#include "rating/files/json.h"

namespace atrialab::rating {
namespace {

std::optional<Format> formatOfReadable(const Path& path) {
    std::string name;
    if (isHdf5(path)) {
        readHdf5(path, [&](const Hdf5Group& root) {
            name = root.hasAttribute("format") ? root.text("format") : "";
        });
        return name == nameOf(Format::Pack) ? std::optional(Format::Pack) : std::nullopt;
    }
    const std::string start = readText(path, 1U << 20U);
    for (const Format format : {Format::Key, Format::Answers})
        if (start.find('"' + nameOf(format) + '"') != std::string::npos)
            return format;
    return std::nullopt;
}

} // namespace

std::optional<Format> recogniseFormat(const Path& path) {
    try {
        return formatOfReadable(path);
    } catch (const Error&) {
        return std::nullopt;
    }
}

void requireFormat(const Path& path, Format format) {
    constexpr std::array nouns{"a questionnaire's pack", "a questionnaire's key",
                               "a file of answers"};
    const char* wanted = nouns.at(static_cast<std::size_t>(format));
    const auto found = withFileContext(path, [&] { return formatOfReadable(path); });
    if (!found && keyOf(path.extension().string()) == "json")
        readJson(path, [](const Json& /*json*/) {}); // Names the damage, if that is the cause.
    if (!found)
        throw Error("{}: this is not {}", path.string(), wanted);
    if (*found != format)
        throw Error("{}: this is {}, not {}", path.string(),
                    nouns.at(static_cast<std::size_t>(*found)), wanted);
}

void requireKnownVersion(double version) {
    if (!(version <= formatVersion))
        throw Error("the file has format version {}, and this program reads up to {}; update "
                    "AtriaLab",
                    version, formatVersion);
}

std::string questionsAsJson(const Questionnaire& questionnaire) {
    Json json = jsonOf(questionnaire);
    json.erase("kind");
    json.erase("paired");
    return textOf(json, 2);
}

Questionnaire readQuestions(const Path& path, const Questionnaire& defaults) {
    Questionnaire read;
    readJson(path, [&](const Json& changes) {
        Json json = jsonOf(defaults);
        for (const auto& change : changes.items()) {
            const std::string& name = change.key();
            if (name != "title" && name != "instructions" && name != "questions")
                throw Error("'{}' is not one of: title, instructions, questions", name);
            json[name] = change.value();
        }
        read = questionnaireIn(json);
    });
    return read;
}

} // namespace atrialab::rating
