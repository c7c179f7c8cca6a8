#pragma once

#include "study/recording.h"

namespace atrialab {

/// One of the twelve leads, or "ECG", however it is spelt.
bool namesSurfaceLead(std::string_view name);

/// Which electrodes of which catheter a channel's name means.
struct Poles {
    std::string catheter;     ///< As a key.
    std::vector<int> numbers; ///< One, or a bipole's two in rising order; the distal one is 1.

    bool operator==(const Poles&) const = default;
};

/// "CS 1-2", "CS1-CS2", "cs 1,2", "CS d" and "CS(D-2)" all mean the same.
std::optional<Poles> polesNamed(std::string_view name);

/// A surface lead, a bipole, or as a potential whatever the name does not tell.
SignalType signalTypeNamed(std::string_view name);

/// `name`, or if an item has that already, `name` with a number.
template <typename Items>
std::string unusedName(const Items& items, const std::string& name) {
    std::string unused = name;
    for (int copy = 2;
         std::ranges::any_of(items, [&](const auto& item) { return item.name == unused; }); ++copy)
        unused = fmt::format("{} ({})", name, copy);
    return unused;
}

/// For a bipole of a grid, such as "HDG A1-A2": the `keyOf` each of its electrodes' names.
std::optional<std::array<std::string, 2>> gridPolesNamed(std::string_view name);

/// For a channel whose file gives it none; `index` counts from 0.
inline std::string numberedChannelName(Index index) {
    return fmt::format("ch{}", index + 1);
}

/// Calls "CS12", "CS34" and so on bipoles, if all names of their catheter are such pairs. One of
/// them alone could be the twelfth electrode.
void typeRunTogetherBipoles(Recording& recording);

/// Gives each channel a name that no other has.
void makeNamesDistinct(Recording& recording);

} // namespace atrialab
