#pragma once

#include "io/questions.h"

namespace atrialab {

struct ImportPreview;

/// What `info --json` prints.
std::string describeAsJson(const std::string& format, const Study& study,
                           const std::vector<Question>& questions);

/// The same with the problem, if any, and an outline of the first few signals.
std::string describeAsJson(const ImportPreview& preview);

} // namespace atrialab
