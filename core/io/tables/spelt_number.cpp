#include "io/tables/spelt_number.h"

#include "io/tables/headings.h"
#include "io/text/full_width.h"

#include <algorithm>

namespace atrialab {
namespace {

/// Makes a plain space of each thin space or apostrophe, as those only ever group digits.
std::string withPlainGaps(std::string text) {
    for (const std::string_view gap : {"\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99", "'"})
        for (std::size_t place = 0; (place = text.find(gap, place)) != std::string::npos;)
            text.replace(place, gap.size(), 1, ' ');
    return text;
}

/// False unless the marks divide the whole part into thousands.
bool removeGroups(std::string& digits, char mark) {
    const std::size_t first = std::min(digits.find_first_of("0123456789"), digits.size());
    const std::size_t end =
        std::min(digits.find_first_not_of(std::string("0123456789") + mark, first), digits.size());
    if (first == end || digits[first] == '0' || digits.find(mark) < first ||
        digits.find(mark, end) != std::string::npos)
        return false;
    for (std::size_t place = first; place < end; ++place)
        if ((digits[place] == mark) != ((end - place) % 4 == 0))
            return false;
    std::erase(digits, mark);
    return true;
}

/// The mark that comes before the other, or more than once.
char evidentGroupMark(std::string_view digits) {
    const std::size_t first = digits.find_first_of(".,");
    return first == digits.find_last_of(".,") ? '\0' : digits[first];
}

} // namespace

std::optional<SpeltNumber> speltNumberIn(std::string_view cell, char groupMark) {
    constexpr std::size_t longestCell = 400;
    // The last byte is part of each full-width digit.
    if (cell.size() > longestCell || cell.find_first_of("0123456789\xbc") == std::string_view::npos)
        return std::nullopt;
    const std::string text = withPlainGaps(narrowed(cell));
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::size_t unitStart = std::min(text.find_first_not_of(".,", end), text.size());
    SpeltNumber number{.digits = std::string(trimmed(std::string_view(text).substr(0, unitStart))),
                       .unit = std::string(trimmed(std::string_view(text).substr(unitStart)))};
    if (!number.unit.empty() &&
        (keyOf(number.unit).size() + (holds(number.unit, "a.u") ? 2 : 0) < number.unit.size() ||
         !namesUnit(number.unit)))
        return std::nullopt;
    if (holds(number.digits, " ") && !removeGroups(number.digits, ' '))
        return std::nullopt;
    number.groupMark = evidentGroupMark(number.digits);
    if (number.groupMark == 0 && groupMark != 0 &&
        number.digits.find(groupMark) != std::string::npos)
        number.groupMark = groupMark;
    if (number.groupMark != 0 && !removeGroups(number.digits, number.groupMark))
        return std::nullopt;
    std::string pointed = number.digits;
    std::ranges::replace(pointed, ',', '.');
    const std::optional<double> value = parseNumber(pointed);
    number.value = value.value_or(0);
    return value ? std::optional(std::move(number)) : std::nullopt;
}

} // namespace atrialab
