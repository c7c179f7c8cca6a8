#include "io/text.h"

#include "io/text/full_width.h"
#include "io/text/text_stream.h"

#include <fast_float/fast_float.h>

#include <cmath>

namespace atrialab {

using namespace std::string_view_literals;

std::string readText(const Path& path, std::size_t limit) {
    TextStream stream(path, limit);
    std::string text;
    for (std::string_view lines; !(lines = stream.ahead()).empty(); stream.skip(lines.size()))
        text += lines;
    return text;
}

std::string_view trimmed(std::string_view text) {
    const auto blank = [](char letter) {
        return letter == ' ' || letter == '\t' || letter == '\n';
    };
    while (!text.empty() && blank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && blank(text.back()))
        text.remove_suffix(1);
    return text;
}

std::vector<std::string_view> wordsOf(std::string_view text) {
    constexpr auto blanks = " \t\r\n"sv;
    std::vector<std::string_view> words;
    for (auto first = text.find_first_not_of(blanks); first != std::string_view::npos;) {
        const auto end = text.find_first_of(blanks, first);
        words.push_back(text.substr(first, end - first));
        first = text.find_first_not_of(blanks, end);
    }
    return words;
}

std::string keyOf(std::string_view name) {
    std::string key;
    for (const unsigned char letter : narrowed(name))
        if (letter >= 128 || std::isalnum(letter) != 0)
            key += static_cast<char>(letter < 128 ? std::tolower(letter) : letter);
    return key;
}

std::optional<double> parseNumber(std::string_view text) {
    constexpr auto typesetMinus = "\xe2\x88\x92"sv;
    const bool negated = text.starts_with(typesetMinus);
    text.remove_prefix(negated ? typesetMinus.size() : (text.starts_with('+') ? 1 : 0));
    if (negated && text.starts_with('-'))
        return std::nullopt;
    double value = 0;
    const auto [end, failure] =
        fast_float::from_chars(text.data(), text.data() + text.size(), value);
    if (failure != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return negated ? -value : value;
}

} // namespace atrialab
