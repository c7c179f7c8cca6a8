#pragma once

#include <string>
#include <string_view>

namespace atrialab {

/// A user's text as a cell of a CSV file. What a spreadsheet would run as a formula gets an
/// apostrophe before it.
std::string csvCell(std::string_view text);

/// A cell's text without the apostrophe that `csvCell` added.
std::string_view unguarded(std::string_view cell);

} // namespace atrialab
