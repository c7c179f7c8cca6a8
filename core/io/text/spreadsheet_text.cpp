#include "io/text/spreadsheet_text.h"

namespace atrialab {
namespace {

/// Text that looks guarded already is guarded again, or it would come back changed.
bool needsGuard(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' \t\r\n");
    return first != std::string_view::npos &&
           std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

} // namespace

std::string csvCell(std::string_view text) {
    std::string cell = needsGuard(text) ? "'" : "";
    for (const char letter : text)
        cell.append(letter == '"' ? 2 : 1, letter);
    // Spreadsheets of some countries split at semicolons.
    return text.find_first_of("\",;|\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string_view unguarded(std::string_view cell) {
    return cell.substr(cell.starts_with('\'') && needsGuard(cell) ? 1 : 0);
}

} // namespace atrialab
