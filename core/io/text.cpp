#include "io/text.h"

#include <fast_float/fast_float.h>
#include <iconv.h>

#include <algorithm>
#include <cmath>

namespace atrialab {
namespace {

using namespace std::string_view_literals;

/// Empty if the bytes are not in that encoding. A character that is cut off at the end is dropped.
std::optional<std::string> toUtf8(std::string& bytes, const char* encoding) {
    std::string text(3 * bytes.size(), '\0');
    char* input = bytes.data();
    char* output = text.data();
    std::size_t inputLeft = bytes.size();
    std::size_t outputLeft = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &input, &inputLeft, &output, &outputLeft);
    const bool valid = inputLeft == 0 || errno == EINVAL;
    iconv_close(converter);
    text.resize(text.size() - outputLeft);
    return valid ? std::optional(std::move(text)) : std::nullopt;
}

const char* markedEncoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv))
        return "UTF-32";
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff"))
        return "UTF-16";
    if (bytes.size() >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)
        return "UTF-16LE";
    if (bytes.size() >= 4 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)
        return "UTF-16BE";
    return "UTF-8";
}

void unifyWhiteSpace(std::string& text) {
    auto kept = text.begin();
    for (auto next = text.begin(); next != text.end(); ++next) {
        const std::string_view rest(next, text.end());
        const bool noBreakSpace = rest.starts_with("\xc2\xa0");
        if (noBreakSpace || rest.starts_with("\r\n"))
            ++next;
        *kept++ = noBreakSpace ? ' ' : (*next == '\r' ? '\n' : *next);
    }
    text.erase(kept, text.end());
}

} // namespace

std::string readText(const Path& path, std::size_t limit) {
    std::string text = readBytes(path, limit);
    const bool plainAscii =
        std::ranges::all_of(text, [](unsigned char byte) { return byte > 0 && byte < 128; });
    if (!plainAscii) {
        for (const char* encoding : {markedEncoding(text), "WINDOWS-1252", "ISO-8859-1"}) {
            if (auto decoded = toUtf8(text, encoding)) {
                text = std::move(*decoded);
                break;
            }
        }
    }
    while (text.starts_with("\xef\xbb\xbf"))
        text.erase(0, 3);
    if (text.ends_with('\x1a')) // The end-of-file mark of DOS.
        text.pop_back();
    if (!plainAscii || text.find('\r') != std::string::npos)
        unifyWhiteSpace(text);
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
    for (const unsigned char letter : trimmed(name))
        if (letter >= 128 || std::isalnum(letter) != 0)
            key += static_cast<char>(letter < 128 ? std::tolower(letter) : letter);
    return key;
}

std::optional<double> parseNumber(std::string_view text) {
    constexpr auto typesetMinus = "\xe2\x88\x92"sv;
    const bool negated = text.starts_with(typesetMinus);
    text.remove_prefix(negated ? typesetMinus.size() : (text.starts_with('+') ? 1 : 0));
    double value = 0;
    const auto [end, failure] =
        fast_float::from_chars(text.data(), text.data() + text.size(), value);
    if (failure != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return negated ? -value : value;
}

} // namespace atrialab
