#include "rating/results/panel.h"

#include "io/text.h"
#include "rating/files/formats.h"

#include <set>

namespace atrialab::rating {
namespace {

struct AnswersFile {
    Path path;
    Answers answers;
    std::set<std::array<int, 3>> choices; ///< Item, question and option.
};

std::vector<Path> filesAmong(const std::vector<Path>& paths) {
    std::vector<Path> files;
    std::set<Path> seen;
    for (const Path& path : paths) {
        std::set<Path> found;
        if (is_directory(path)) {
            for (const auto& entry : std::filesystem::directory_iterator(path))
                if (keyOf(entry.path().extension().string()) == "json" &&
                    !entry.path().filename().string().starts_with('.') &&
                    recogniseFormat(entry.path()) != Format::Key)
                    found.insert(entry.path());
        } else if (exists(path)) {
            found.insert(path);
        } else {
            throw Error("{}: there is no such file or folder", path.string());
        }
        for (const Path& file : found)
            if (seen.insert(weakly_canonical(file)).second)
                files.push_back(file);
    }
    return files;
}

AnswersFile readAnswersFile(const Path& path, const Key& key) {
    AnswersFile file{path, readAnswers(path, key.packId, key.questionnaire, key.items.size())};
    for (const Response& response : file.answers.responses)
        for (int question = 0; question < std::ssize(response.choices); ++question)
            if (response.choices[question] != unanswered)
                file.choices.insert({response.item, question, response.choices[question]});
    if (file.choices.empty())
        throw Error("{}: nothing is answered", path.string());
    return file;
}

/// Of files that carry one code.
void addRater(Panel& panel, const std::vector<AnswersFile>& files) {
    const AnswersFile& fullest = *std::ranges::max_element(
        files, {}, [](const AnswersFile& file) { return file.choices.size(); });
    const std::string& code = fullest.answers.rater.code;
    for (const AnswersFile& file : files) {
        if (std::ranges::includes(fullest.choices, file.choices))
            continue;
        panel.warnings.push_back(fmt::format(
            "Left out: rater {}, whose answers differ between {} and {}. Remove the outdated file, "
            "or change one code if these are two people.",
            code, fullest.path.string(), file.path.string()));
        return;
    }
    for (const AnswersFile& file : files)
        if (&file != &fullest)
            panel.warnings.push_back(
                fmt::format("Left out: {}: a duplicate, as {} holds all these answers of rater {}.",
                            file.path.string(), fullest.path.string(), code));
    const auto complete =
        std::ranges::count_if(fullest.answers.responses, [&](const Response& response) {
            return panel.key.questionnaire.isComplete(response.choices);
        });
    if (complete < std::ssize(panel.key.items) && fullest.answers.rater.medium != Medium::Model)
        panel.warnings.push_back(
            fmt::format("Partial: rater {} completed {} of {} items; what was answered counts.",
                        code, complete, panel.key.items.size()));
    panel.raters.push_back(fullest.answers);
}

/// Two people may agree on everything, but not to the hundredth of a second.
void warnOfCopies(Panel& panel) {
    const auto same = [](const Response& one, const Response& other) {
        return one.item == other.item && one.choices == other.choices &&
               one.seconds == other.seconds;
    };
    for (std::size_t second = 1; second < panel.raters.size(); ++second)
        for (std::size_t first = 0; first < second; ++first)
            if (std::ranges::equal(panel.raters[first].responses, panel.raters[second].responses,
                                   same))
                panel.warnings.push_back(fmt::format(
                    "Raters {} and {} have the same order, answers and times. Both count; remove "
                    "one if it is a copy.",
                    panel.raters[first].rater.code, panel.raters[second].rater.code));
}

} // namespace

Panel mergeAnswers(const Key& key, const std::vector<Path>& paths) {
    Panel panel{key};
    std::map<std::pair<bool, std::string>, std::vector<AnswersFile>> byRater;
    for (const Path& path : filesAmong(paths)) {
        try {
            const AnswersFile file = readAnswersFile(path, key);
            const Rater& rater = file.answers.rater;
            byRater[{rater.medium == Medium::Model, plainCode(rater.code)}].push_back(file);
        } catch (const Error& error) {
            panel.warnings.push_back(fmt::format("Left out: {}.", error.what()));
        }
    }
    for (const auto& rater : byRater)
        addRater(panel, rater.second);
    warnOfCopies(panel);
    return panel;
}

} // namespace atrialab::rating
