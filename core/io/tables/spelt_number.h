#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace atrialab {

/// A number as people and spreadsheets write it, such as "1.200,5 mV".
struct SpeltNumber {
    std::string
        digits; ///< With its sign, any exponent and its own decimal mark, but without groups.
    double value = 0;
    char groupMark = 0; ///< A point or a comma that was found to group thousands.
    std::string unit;
};

/// A single point or comma is the decimal mark, unless it is the table's `groupMark`.
std::optional<SpeltNumber> speltNumberIn(std::string_view cell, char groupMark = 0);

} // namespace atrialab
