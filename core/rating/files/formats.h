#pragma once

#include "io/files.h"
#include "rating/questionnaire.h"

#include <optional>

namespace atrialab::rating {

enum class Format { Pack, Key, Answers };
inline EnumNames namesOf(Format /*tag*/) {
    return {"atrialab-rating-pack", "atrialab-rating-key", "atrialab-rating-answers"};
}
inline constexpr int formatVersion = 1;

/// By content. Nothing for any other file, or one that cannot be read.
std::optional<Format> recogniseFormat(const Path& path);

/// Refuses a file of another format, and says what it is.
void requireFormat(const Path& path, Format format);
void requireKnownVersion(double version);

/// The questions as a file for an organiser to edit.
std::string questionsAsJson(const Questionnaire& questionnaire);

/// `defaults`, with what such a file changes.
Questionnaire readQuestions(const Path& path, const Questionnaire& defaults);

} // namespace atrialab::rating
