#pragma once

#include "io/files.h"

#include <optional>
#include <vector>

namespace atrialab {

/// Up to `limit` bytes of a text file as UTF-8 with "\n" line ends and plain spaces. UTF-16 and
/// UTF-32 are recognised; for what is not UTF-8, a Windows code page is guessed.
std::string readText(const Path& path, std::size_t limit = std::string::npos);

/// Without white space at either end.
std::string_view trimmed(std::string_view text);

/// The parts between white space.
std::vector<std::string_view> wordsOf(std::string_view text);

/// Lower case and only letters and digits, so that "Time (s)" equals "time_s".
std::string keyOf(std::string_view name);

/// The whole text as a finite number with a decimal point, in any locale.
std::optional<double> parseNumber(std::string_view text);

} // namespace atrialab
