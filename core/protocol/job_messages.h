#pragma once

#include <optional>
#include <string>

namespace atrialab {

/// One line of what `--progress json` writes to standard error.
struct JobMessage {
    enum class Kind { Progress, Warning, Failure };

    Kind kind = Kind::Progress;
    std::string text; ///< The stage, the warning or the cause.
    double fraction = 0;

    bool operator==(const JobMessage&) const = default;
};

std::string toJsonLine(const JobMessage& message);

/// Empty for any other line, such as a library's own output.
std::optional<JobMessage> parseJobMessage(const std::string& line);

} // namespace atrialab
