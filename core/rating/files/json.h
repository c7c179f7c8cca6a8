#pragma once

#include "io/files.h"
#include "rating/questionnaire.h"

#include <nlohmann/json.hpp>

// For this layer's sources only.

namespace atrialab::rating {

using Json = nlohmann::ordered_json;

/// Stray bytes in users' text are replaced. An `indent` of -1 gives one line.
std::string textOf(const Json& json, int indent = 1);

/// Turns the library's failures into errors that name the file.
void readJson(const Path& path, const std::function<void(const Json&)>& read);
void parseJson(const std::string& text, const std::function<void(const Json&)>& read);

/// A number that counts from 1 up to `count` in the file, as an index from 0.
int indexIn(const Json& number, std::size_t count, const char* noun);

Json jsonOf(const Questionnaire& questionnaire);
Questionnaire questionnaireIn(const Json& json);

} // namespace atrialab::rating
