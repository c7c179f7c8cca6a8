#pragma once

#include <optional>
#include <string>
#include <vector>

namespace atrialab {

/// How one annotator worked on one run of a map. What was not recorded is empty.
struct Coverage {
    std::string author;
    std::string mapFingerprint;
    std::optional<double> fromS; ///< The stretch that was searched, whether or not it holds marks.
    std::optional<double> untilS;
    std::optional<bool> blindToDetector; ///< During every change to the annotations.
    std::optional<bool> blindToOthers;

    bool operator==(const Coverage&) const = default;
};

using Coverages = std::vector<Coverage>;

} // namespace atrialab
