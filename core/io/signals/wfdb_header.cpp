#include "io/signals/wfdb_header.h"

#include "io/text/text_stream.h"

#include <regex>

namespace atrialab {
namespace {

constexpr int mostSamplesPerFrame = 100'000;

double headerNumber(const Lines& lines, std::string_view word, const char* what) {
    const auto value = parseNumber(word);
    if (!value || std::abs(*value) > 1e15)
        throw lines.error(fmt::format("'{}' cannot be {}", word.substr(0, 40), what));
    return *value;
}

int headerCount(const Lines& lines, std::string_view word, const char* what) {
    return lines.count(headerNumber(lines, word, what), what);
}

Index headerLength(const Lines& lines, std::string_view word) {
    const double frames = headerNumber(lines, word, "a length");
    if (frames < 0)
        throw lines.error("the length is negative");
    return static_cast<Index>(frames);
}

/// A header must not send the reader to files outside the record's folder.
std::string fileBesideHeader(const Lines& lines, std::string_view word) {
    const Path file = Path(word).lexically_normal();
    if (file.is_absolute() || *file.begin() == "..")
        throw lines.error(fmt::format("'{}' is outside the record's folder; copy it there", word));
    return std::string(word);
}

/// FORMAT[xSAMPLES][:SKEW][+OFFSET]
void parseStorage(const Lines& lines, std::string_view word, WfdbSignal& signal) {
    const auto take = [&](char mark, int& value, const char* what) {
        if (const std::size_t place = word.find(mark); place != std::string_view::npos)
            value = headerCount(
                lines, word.substr(place + 1, word.find_first_of("x:+", place + 1) - place - 1),
                what);
    };
    signal.format = headerCount(lines, word.substr(0, word.find_first_of("x:+")), "a format");
    take('x', signal.perFrame, "a number of samples in a frame");
    take(':', signal.skewFrames, "a skew");
    take('+', signal.offset, "an offset");
    if (signal.perFrame > mostSamplesPerFrame)
        throw lines.error(fmt::format("{} samples in a frame are too many", signal.perFrame));
    signal.perFrame = std::max(signal.perFrame, 1);
}

/// GAIN[(BASELINE)][/UNIT]
void parseCalibration(const Lines& lines, std::string_view word, WfdbSignal& signal) {
    const auto [scale, unit] = splitAt(word, '/');
    const auto [gain, baseline] = splitAt(scale, '(');
    if (const double given = headerNumber(lines, gain, "a gain"); std::abs(given) > 1e-25)
        signal.gain = given;
    if (!baseline.empty())
        signal.baseline = headerNumber(lines, splitAt(baseline, ')').first, "a baseline");
    if (!unit.empty())
        signal.unit = unit == "au" ? "a.u." : unit;
}

/// FILE STORAGE [CALIBRATION [BITS [ZERO [INITIAL [CHECKSUM [BLOCK [NAME]]]]]]]
WfdbSignal parseSignalLine(const Lines& lines) {
    const auto words = wordsOf(lines.text());
    if (words.size() < 2)
        throw lines.error("a signal needs a file and a format; the header seems cut off");
    const auto whole = [&](std::size_t word, const char* what) {
        return static_cast<int>(std::lround(headerNumber(lines, words[word], what)));
    };
    WfdbSignal signal{.file = fileBesideHeader(lines, words[0])};
    parseStorage(lines, words[1], signal);
    if (words.size() > 4)
        signal.baseline = signal.initialValue = whole(4, "a converter's zero");
    if (words.size() > 2)
        parseCalibration(lines, words[2], signal);
    if (words.size() > 5)
        signal.initialValue = whole(5, "an initial value");
    if (words.size() > 6)
        signal.checksum = whole(6, "a checksum");
    if (words.size() > 8)
        signal.name = std::string(words[8].begin(), lines.text().end());
    else
        lines.requireLineEnd();
    return signal;
}

} // namespace

bool looksLikeWfdbHeader(std::string_view start) {
    static const std::regex record(R"([-\w.]+(/\d+)?\s+\d+(\s+[\d.].*)?)");
    static const std::regex part(R"((~|\S*[A-Za-z_]\S*)\s+\d+([x:+]\d+)*(\s.*)?)");
    std::vector<std::string> lines;
    for (std::string_view line; !start.empty() && lines.size() < 2;) {
        std::tie(line, start) = splitAt(start, '\n');
        if (!line.empty() && !line.starts_with('#'))
            lines.emplace_back(line.substr(0, 200));
    }
    return lines.size() == 2 && std::regex_match(lines[0], record) &&
           std::regex_match(lines[1], part) && (holds(lines[0], "/") || holds(lines[1], "."));
}

WfdbHeader readWfdbHeader(const Path& path) {
    WfdbHeader header;
    Lines lines(path);
    const auto nextEntry = [&] {
        while (lines.next()) {
            if (!lines.text().starts_with('#'))
                return true;
            header.comments.emplace_back(trimmed(lines.text().substr(1)));
        }
        return false;
    };
    const auto words = nextEntry() ? wordsOf(lines.text()) : std::vector<std::string_view>();
    if (words.size() < 2)
        throw lines.error("a WFDB header starts with the record's name and its number of signals");
    const std::string_view segments = splitAt(words[0], '/').second;
    const bool segmented = !segments.empty();
    const int entries = headerCount(lines, segmented ? segments : words[1], "a count");
    if (words.size() > 2)
        header.frameRateHz = headerNumber(lines, splitAt(words[2], '/').first, "a sampling rate");
    if (!(header.frameRateHz > 1e-9))
        throw lines.error("the sampling rate must be above 0");
    if (words.size() > 3)
        header.frames = headerLength(lines, words[3]);

    for (int entry = 0; entry < entries; ++entry) {
        if (!nextEntry())
            throw lines.error(fmt::format("the header is cut off: it lists {} of its {} {}", entry,
                                          entries, segmented ? "segments" : "signals"));
        if (!segmented)
            header.specs.push_back(parseSignalLine(lines));
        else if (const auto parts = wordsOf(lines.text()); parts.size() >= 2)
            header.segments.push_back(
                {fileBesideHeader(lines, parts[0]), headerLength(lines, parts[1])});
        else
            throw lines.error("a segment needs a name and a length; the header seems cut off");
    }
    while (nextEntry()) {
    }
    return header;
}

} // namespace atrialab
