#include "cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

namespace atrialab {

Progress Console::progress() {
    return Progress([this](double fraction, const std::string& stage) {
        if (stage != lastProgress_.text || fraction >= lastProgress_.fraction + 0.005)
            say(lastProgress_ = {JobMessage::Kind::Progress, stage, fraction});
    });
}

void Console::result(const std::string& text) {
    if (!lastProgress_.text.empty() && lastProgress_.fraction < 1)
        say(lastProgress_ = {JobMessage::Kind::Progress, "Done", 1});
    clearBar();
    fmt::print("{}{}", text, text.ends_with('\n') ? "" : "\n");
}

void Console::result(const Scores& scores, bool asJson) {
    result(asJson ? nlohmann::json(scores.figures).dump(2) : scores.inWords);
}

void Console::warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings)
        say({JobMessage::Kind::Warning, warning});
}

void Console::fail(const std::string& cause) {
    say({JobMessage::Kind::Failure, cause});
}

void Console::say(const JobMessage& message) {
    clearBar();
    if (progressStyle == "json") {
        fmt::print(stderr, "{}\n", toJsonLine(message));
    } else if (message.kind != JobMessage::Kind::Progress) {
        fmt::print(stderr, "{}: {}\n",
                   message.kind == JobMessage::Kind::Warning ? "warning" : "error", message.text);
    } else if (progressStyle == "auto" && isatty(STDERR_FILENO) != 0) {
        const std::string filled(std::lround(24 * message.fraction), '#');
        fmt::print(stderr, "[{:.<24}] {:3.0f}% {}", filled, 100 * message.fraction, message.text);
        barShown_ = true;
    }
}

void Console::clearBar() {
    if (std::exchange(barShown_, false))
        fmt::print(stderr, "\r\033[K");
}

} // namespace atrialab
