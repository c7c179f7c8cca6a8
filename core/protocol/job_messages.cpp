#include "protocol/job_messages.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace atrialab {
namespace {

constexpr std::array textKeys{"stage", "warning", "error"}; // In the order of the kinds.

} // namespace

std::string toJsonLine(const JobMessage& message) {
    nlohmann::json object{{textKeys.at(static_cast<std::size_t>(message.kind)), message.text}};
    if (message.kind == JobMessage::Kind::Progress)
        object["fraction"] = std::round(1000 * message.fraction) / 1000;
    return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::optional<JobMessage> parseJobMessage(const std::string& line) {
    const auto object = nlohmann::json::parse(line, nullptr, false);
    for (std::size_t kind = 0; kind < textKeys.size(); ++kind)
        if (const auto text = object.find(textKeys[kind]);
            text != object.end() && text->is_string())
            return JobMessage{static_cast<JobMessage::Kind>(kind), *text,
                              object.value("fraction", 0.0)};
    return std::nullopt;
}

} // namespace atrialab
