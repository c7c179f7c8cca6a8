#include "io/text/encoding.h"

#include "io/binary.h"

#include <iconv.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

namespace atrialab {
namespace {

using namespace std::string_view_literals;

constexpr auto replacementCharacter = "\xef\xbf\xbd"sv;

bool isHighByte(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

bool isAsciiLetter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

/// Of the character that `bytes` starts with, or 0 if that is not UTF-8.
std::size_t utf8Length(std::string_view bytes) {
    const auto at = [&](std::size_t index) { return static_cast<unsigned char>(bytes[index]); };
    const unsigned lead = at(0);
    if (lead < 0x80)
        return 1;
    const std::size_t length = lead < 0xe0 ? 2 : (lead < 0xf0 ? 3 : 4);
    if (lead < 0xc2 || lead > 0xf4 || bytes.size() < length)
        return 0;
    for (std::size_t index = 1; index < length; ++index)
        if ((at(index) & 0xc0U) != 0x80)
            return 0;
    const bool overlong = (lead == 0xe0 && at(1) < 0xa0) || (lead == 0xf0 && at(1) < 0x90);
    const bool unassigned = (lead == 0xed && at(1) >= 0xa0) || (lead == 0xf4 && at(1) >= 0x90);
    return overlong || unassigned ? 0 : length;
}

std::size_t strayBytesIn(std::string_view bytes) {
    std::size_t count = 0;
    while (!bytes.empty()) {
        const std::size_t length = utf8Length(bytes);
        count += length == 0 ? 1 : 0;
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return count;
}

/// Consecutive bytes beyond ASCII, and the word that they are part of.
struct HighRun {
    std::string_view bytes;
    std::string_view word;
};

std::vector<HighRun> highRunsIn(std::string_view text) {
    constexpr std::size_t enough = 2000;
    std::vector<HighRun> runs;
    const auto inWord = [](char byte) { return isHighByte(byte) || isAsciiLetter(byte); };
    for (auto next = text.begin(); runs.size() < enough;) {
        const auto first = std::find_if(next, text.end(), isHighByte);
        if (first == text.end())
            break;
        next = std::find_if_not(first, text.end(), isHighByte);
        const auto before = std::find_if_not(std::reverse_iterator(first), text.rend(), inWord);
        runs.push_back(
            {{first, next}, {before.base(), std::find_if_not(next, text.end(), inWord)}});
    }
    return runs;
}

/// Pairs of a code page are often valid UTF-8 by chance, but whole words seldom are.
bool isMostlyUtf8(const std::vector<HighRun>& runs) {
    std::size_t soundRuns = 0;
    std::size_t bytes = 0;
    std::size_t strays = 0;
    for (const HighRun& run : runs) {
        const std::size_t found = strayBytesIn(run.bytes);
        soundRuns += found == 0 ? 1 : 0;
        strays += found;
        bytes += run.bytes.size();
    }
    return 2 * soundRuns >= runs.size() || 6 * strays <= bytes;
}

/// Accents and signs stand alone or within words; other scripts fill whole words.
bool looksLatin(const HighRun& run) {
    constexpr auto rareInLatin = "\x81\x82\x83\x86\x87\x88\x89\x8b\x90\x98\x9b"sv;
    return run.bytes.find_first_of(rareInLatin) == std::string_view::npos &&
           (run.bytes.size() == 1 ||
            run.bytes.find_first_not_of('\xa0') == std::string_view::npos ||
            (run.bytes.size() <= 3 && run.word.size() > run.bytes.size()));
}

/// The detector needs more text than a table's few names, so it is shown them repeatedly.
std::string detectedCodePage(const std::string& words) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    for (std::size_t shown = 0; shown < 2048; shown += words.size())
        uchardet_handle_data(detector.get(), words.data(), words.size());
    uchardet_data_end(detector.get());
    static const std::map<std::string, std::string> windowsPages{
        {"GB18030", "GB18030"},           {"BIG5", "CP950"},
        {"SHIFT_JIS", "CP932"},           {"UHC", "CP949"},
        {"WINDOWS-1250", "WINDOWS-1250"}, {"WINDOWS-1251", "WINDOWS-1251"},
        {"WINDOWS-1253", "WINDOWS-1253"}, {"ISO-8859-7", "WINDOWS-1253"},
        {"WINDOWS-1255", "WINDOWS-1255"}, {"WINDOWS-1256", "WINDOWS-1256"}};
    const auto found = windowsPages.find(uchardet_get_charset(detector.get()));
    return found == windowsPages.end() ? "" : found->second;
}

bool decodesAs(std::string_view bytes, const std::string& encoding) {
    std::string text;
    return appendAsUtf8(text, bytes, encoding) == 0 &&
           text.find(replacementCharacter) == std::string::npos;
}

} // namespace

std::string wideEncodingOf(std::string_view start) {
    if (start.starts_with("\xff\xfe\0\0"sv))
        return "UTF-32LE";
    if (start.starts_with("\0\0\xfe\xff"sv))
        return "UTF-32BE";
    if (start.starts_with("\xff\xfe") ||
        (start.size() >= 4 && start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0))
        return "UTF-16LE";
    if (start.starts_with("\xfe\xff") ||
        (start.size() >= 4 && start[0] == 0 && start[1] != 0 && start[2] == 0))
        return "UTF-16BE";
    return "";
}

std::size_t appendAsUtf8(std::string& text, std::string_view bytes, const std::string& encoding) {
    const std::size_t unit = encoding.starts_with("UTF-") ? (encoding[4] == '3' ? 4 : 2) : 1;
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw Error("this system cannot convert {} text; save the file as UTF-8", encoding);
    const std::size_t before = text.size();
    text.resize(before + 3 * bytes.size() + 4);
    char* input = const_cast<char*>(bytes.data());
    char* output = text.data() + before;
    std::size_t inputLeft = bytes.size();
    std::size_t outputLeft = text.size() - before;
    while (iconv(converter, &input, &inputLeft, &output, &outputLeft) ==
               static_cast<std::size_t>(-1) &&
           errno == EILSEQ) {
        output = std::ranges::copy(replacementCharacter, output).out;
        outputLeft -= replacementCharacter.size();
        input += unit;
        inputLeft -= unit;
    }
    iconv(converter, nullptr, nullptr, &output, &outputLeft);
    iconv_close(converter);
    text.resize(text.size() - outputLeft);
    return inputLeft;
}

bool isAscii(std::string_view bytes) {
    std::uint64_t all = 0;
    for (; bytes.size() >= sizeof all; bytes.remove_prefix(sizeof all))
        all |= loadNumber<std::uint64_t>(bytes.data());
    return (all & 0x8080808080808080U) == 0 && std::ranges::none_of(bytes, isHighByte);
}

std::string guessEncoding(std::string_view bytes) {
    const std::vector<HighRun> runs = highRunsIn(bytes);
    if (isMostlyUtf8(runs))
        return "UTF-8";
    std::string words;
    const char* covered = nullptr;
    for (const HighRun& run : runs)
        if (std::exchange(covered, run.word.data()) != run.word.data())
            words.append(run.word).append(" ");
    std::string detected = detectedCodePage(words);
    if (4 * std::ranges::count_if(runs, looksLatin) >= 3 * std::ssize(runs))
        return detected == "WINDOWS-1250" ? detected : westernCodePage;
    if (!detected.empty() && decodesAs(words, detected))
        return detected;
    // GB2312 is the common part of the Chinese page, and unlike all of it accepts no Japanese.
    for (const char* page : {"GB2312", "CP932", "GB18030", "WINDOWS-1251"})
        if (decodesAs(words, page))
            return page == "GB2312"sv ? "GB18030" : page;
    return westernCodePage;
}

std::string withoutStrayBytes(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const std::size_t length = utf8Length(bytes);
        if (length > 0)
            text += bytes.substr(0, length);
        else
            appendAsUtf8(text, bytes.substr(0, 1), westernCodePage);
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

std::string decodedText(std::string_view bytes) {
    const std::string encoding = guessEncoding(bytes);
    if (encoding == "UTF-8")
        return withoutStrayBytes(bytes);
    std::string text;
    appendAsUtf8(text, bytes, encoding);
    return text;
}

std::string inAscii(std::string_view text) {
    std::string plain;
    for (; !text.empty(); text.remove_prefix(std::max<std::size_t>(utf8Length(text), 1))) {
        const bool micro = text.starts_with("µ") || text.starts_with("μ");
        plain += text[0] >= ' ' && text[0] <= '~' ? text[0] : (micro ? 'u' : '_');
    }
    return plain;
}

} // namespace atrialab
