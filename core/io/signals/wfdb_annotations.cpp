#include "io/signals/wfdb_annotations.h"

#include "io/text/encoding.h"
#include "io/text/text_stream.h"

#include <utility>

namespace atrialab {
namespace {

/// Each code's label; a space for one that has none.
constexpr std::string_view annotationLabels = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";
constexpr int noteCode = 22;
constexpr int skipCode = 59; ///< From here on, a word qualifies an annotation and is none itself.
constexpr int textCode = 63;
constexpr int largestOperand = 1023;

struct RawAnnotation {
    Index tick = 0;
    int code = 0;
    std::string note;
};

std::vector<RawAnnotation> rawAnnotationsIn(std::string_view bytes) {
    const auto take = [&](std::size_t count) {
        if (bytes.size() < count)
            throw Error("the annotations are cut off; copy them again");
        return std::exchange(bytes, bytes.substr(count)).data();
    };
    const auto word = [&]() -> std::uint32_t { return loadNumber<std::uint16_t>(take(2)); };
    std::vector<RawAnnotation> annotations;
    Index tick = 0;
    for (std::uint32_t next = word(); next != 0; next = word()) {
        const auto code = static_cast<int>(next >> 10U);
        const std::uint32_t operand = next & largestOperand;
        if (code < skipCode) {
            annotations.push_back({tick += operand, code});
        } else if (code == skipCode) {
            const std::uint32_t high = word();
            tick += static_cast<std::int32_t>(high << 16U | word());
        } else if (code == textCode) {
            const std::string_view note(take(operand + operand % 2), operand);
            if (!annotations.empty())
                annotations.back().note = decodedText(note.substr(0, note.find('\0')));
        }
    }
    return annotations;
}

} // namespace

std::vector<Event> readWfdbAnnotations(const Path& path, double frameRateHz) {
    std::map<int, std::string> labels;
    for (int code = 0; code < std::ssize(annotationLabels); ++code)
        if (annotationLabels[code] != ' ')
            labels[code] = annotationLabels[code];
    double tickRateHz = frameRateHz;
    bool defining = false;
    std::vector<Event> events;
    for (const auto& [tick, code, note] :
         withFileContext(path, [&] { return rawAnnotationsIn(readBytes(path)); })) {
        // Notes at the very start may set the clock, and define labels as "CODE LABEL MEANING".
        if (tick == 0 && code == noteCode && note.starts_with("## ")) {
            defining = holds(note, "type definitions");
            if (const double rateHz = leadingNumber(splitAt(note, ':').second).value_or(0);
                holds(note, "time resolution") && rateHz > 1e-9)
                tickRateHz = rateHz;
        } else if (const auto words = wordsOf(note); defining && tick == 0 && words.size() >= 2) {
            labels[static_cast<int>(std::clamp(parseNumber(words[0]).value_or(0), 0.0, 63.0))] =
                words[1];
        } else if (code != 0) {
            const std::string label =
                labels.contains(code) ? labels[code] : fmt::format("[{}]", code);
            events.push_back({static_cast<double>(tick) / tickRateHz, 0,
                              note.empty()
                                  ? label
                                  : (code == noteCode ? note : fmt::format("{} {}", label, note))});
        }
    }
    return events;
}

bool holdsWfdbAnnotations(const Path& path) {
    constexpr std::size_t mostBytes = 50'000'000;
    try {
        BinaryFile file(path);
        if (file.size() < 4 || file.size() % 2 != 0 || file.size() > mostBytes ||
            loadNumber<std::uint16_t>(file.read(file.size() - 2, 2).data()) != 0)
            return false;
        return !rawAnnotationsIn(readBytes(path)).empty();
    } catch (const Error&) {
        return false;
    }
}

void writeWfdbAnnotations(const Path& path, const Recording& recording) {
    constexpr std::size_t longestNote = 255;
    std::vector<Event> events = recording.events;
    std::ranges::stable_sort(events, {}, &Event::timeS);
    std::string bytes;
    Index latest = 0;
    // Only WFDB has labels; "A fib" from anywhere else is a note, and no atrial premature beat.
    const auto format = recording.provenance.find("format");
    const bool hasLabels = format == recording.provenance.end() || format->second == "wfdb";
    for (const Event& event : events) {
        const auto [label, rest] = splitAt(event.text, ' ');
        const std::size_t code =
            hasLabels && label.size() == 1 ? annotationLabels.find(label) : std::string::npos;
        const bool labelled = code != std::string::npos;
        Index tick = recording.timeline.nearestSample(event.timeS);
        if (tick < 0 || tick > std::numeric_limits<std::int32_t>::max())
            continue;
        // Other programs take a note at the first sample for a definition, and hide it.
        tick = std::max({tick, latest, Index{labelled ? 0 : 1}});
        auto step = static_cast<int>(tick - std::exchange(latest, tick));
        if (step > largestOperand) {
            for (const int word : {skipCode << 10, step >> 16, step})
                appendInt16(bytes, word);
            step = 0;
        }
        appendInt16(bytes, (labelled ? static_cast<int>(code) : noteCode) << 10 | step);
        if (const std::string_view note = (labelled ? rest : event.text).substr(0, longestNote);
            !note.empty()) {
            appendInt16(bytes, textCode << 10 | static_cast<int>(note.size()));
            bytes.append(note).append(note.size() % 2, '\0');
        }
    }
    appendInt16(bytes, 0);
    writeText(path, bytes);
}

} // namespace atrialab
