#include "io/channel_names.h"

#include "io/text.h"

#include <regex>
#include <set>

namespace atrialab {

bool namesSurfaceLead(std::string_view name) {
    static const std::regex lead("(ecg|ekg)?(lead|ml)?(i|ii|iii|avr|avl|avf|v[1-6])|ecg|ekg");
    return name.size() < 20 && std::regex_match(keyOf(name), lead);
}

std::optional<Poles> polesNamed(std::string_view name) {
    // EnSite calls a catheter's first electrode D.
    static const std::regex bracketed(R"((.+)\((D|\d{1,3})(?:-(D|\d{1,3}))?\))");
    static const std::regex pair(R"((.*?[^\d])(\d{1,3}) *[-,/] *(?:\1)?(\d{1,3}))");
    static const std::regex single(R"((.*?[^\d])(\d{1,3})())");
    const std::string text(name.substr(0, 80));
    static const std::regex distal(R"((.+)[ _](?:d|dis|dist|distal))", std::regex::icase);
    std::smatch parts;
    if (std::regex_match(text, parts, distal))
        return Poles{keyOf(parts.str(1)), {1, 2}};
    if (!std::regex_match(text, parts, bracketed) && !std::regex_match(text, parts, pair) &&
        !std::regex_match(text, parts, single))
        return std::nullopt;
    Poles poles{keyOf(parts.str(1))};
    for (const std::string& pole : {parts.str(2), parts.str(3)})
        if (!pole.empty())
            poles.numbers.push_back(pole == "D" ? 1 : std::stoi(pole));
    std::ranges::sort(poles.numbers);
    return poles;
}

std::optional<std::array<std::string, 2>> gridPolesNamed(std::string_view name) {
    static const std::regex pair(R"((.*?)\b([A-Z]\d{1,2}) *[-,/] *([A-Z]\d{1,2})\)?)");
    const std::string text(name.substr(0, 80));
    std::smatch parts;
    if (!std::regex_match(text, parts, pair))
        return std::nullopt;
    return std::array{keyOf(parts.str(1) + parts.str(2)), keyOf(parts.str(1) + parts.str(3))};
}

SignalType signalTypeNamed(std::string_view name) {
    if (namesSurfaceLead(name))
        return SignalType::Surface;
    // Recording systems name a catheter's pairs by their place on it.
    static const std::regex placed(
        R"(.+[ _](m|mid|p|px|prox|proximal)|(abl|his|hbe|hra|rva?|cs)[dmp])", std::regex::icase);
    if (gridPolesNamed(name) || (name.size() < 80 && std::regex_match(std::string(name), placed)))
        return SignalType::Bipolar;
    const auto poles = polesNamed(name);
    return poles && poles->numbers.size() == 2 ? SignalType::Bipolar : SignalType::Potential;
}

void typeRunTogetherBipoles(Recording& recording) {
    static const std::set<std::string> pairs{"12",   "23",   "34",   "45",   "56",
                                             "67",   "78",   "89",   "90",   "910",
                                             "1112", "1314", "1516", "1718", "1920"};
    std::map<std::string, std::map<std::string, Channel*>> catheters;
    for (Channel& channel : recording.channels) {
        const std::string key = keyOf(channel.name);
        if (const std::size_t digits = key.find_last_not_of("0123456789") + 1;
            digits > 0 && digits < key.size() && channel.type == SignalType::Potential)
            catheters[key.substr(0, digits)][key.substr(digits)] = &channel;
    }
    for (const auto& [catheter, channels] : catheters)
        if (channels.size() > 1 && channels.contains("12") &&
            std::ranges::all_of(channels,
                                [](const auto& entry) { return pairs.contains(entry.first); }))
            for (const auto& [number, channel] : channels)
                channel->type = SignalType::Bipolar;
}

void makeNamesDistinct(Recording& recording) {
    std::set<std::string> taken;
    for (Index index = 0; index < std::ssize(recording.channels); ++index) {
        std::string& name = recording.channels[index].name;
        if (name.empty())
            name = numberedChannelName(index);
        while (!taken.insert(name).second)
            name += fmt::format(" ({})", index + 1);
    }
}

} // namespace atrialab
