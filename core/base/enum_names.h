#pragma once

#include "base/error.h"

#include <algorithm>
#include <string>
#include <vector>

namespace atrialab {

/// The words for an enum in files and on the command line. Each such enum has an overload of
/// `namesOf` that lists them in the order of its values.
using EnumNames = std::vector<std::string>;

template <typename Enum>
std::string nameOf(Enum value) {
    return namesOf(value).at(static_cast<std::size_t>(value));
}

template <typename Enum>
Enum enumNamed(const std::string& name) {
    const EnumNames names = namesOf(Enum{});
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
        throw Error("'{}' is not one of: {}", name, fmt::join(names, ", "));
    return static_cast<Enum>(found - names.begin());
}

} // namespace atrialab
