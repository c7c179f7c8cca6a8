#pragma once

#include "io/files.h"
#include "rating/questionnaire.h"

#include <optional>

namespace atrialab::rating {

/// How answers came about.
enum class Medium { Window, Browser, Paper, Model, MadeUp };
inline EnumNames namesOf(Medium /*tag*/) {
    return {"window", "browser", "paper", "model", "made-up"};
}

struct Rater {
    std::string code;
    std::string role;
    std::string experience;
    Medium medium = Medium::Window;
};

/// Codes that differ only in outer spaces or the case of A to Z mean the same rater.
std::string plainCode(std::string_view code);

struct Response {
    int item = 0; ///< In the pack, from 0.
    Choices choices;
    std::optional<double> seconds; ///< For which the item was shown, over all visits.
    std::string comment;

    bool hasChoices() const {
        return std::ranges::count(choices, unanswered) < std::ssize(choices);
    }
};

struct Answers {
    std::string packId;
    Rater rater;
    std::vector<Response> responses; ///< In the order of showing.
};

/// Safe whatever the code, and different for each pack and rater.
std::string answersFileName(const std::string& packId, std::string_view code);

/// The files in a folder that are named so for this pack.
std::vector<Path> answersFilesIn(const Path& folder, const std::string& packId);

void writeAnswers(const Path& path, const Answers& answers);

/// Refuses answers to another pack, and any that this one does not allow.
Answers readAnswers(const Path& path, const std::string& packId, const Questionnaire& questionnaire,
                    std::size_t itemCount);

} // namespace atrialab::rating
