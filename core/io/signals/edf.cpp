#include "io/signals/edf.h"

#include "io/channel_names.h"
#include "io/identifiers.h"
#include "io/limits.h"
#include "io/origin_note.h"
#include "io/text/encoding.h"
#include "io/text/text_stream.h"

#include <utility>

namespace atrialab {
namespace {

constexpr std::size_t edfBlockBytes = 256;

struct EdfSignal {
    std::string label;
    std::string unit;
    double physicalLow = 0;
    double physicalHigh = 0;
    double digitalLow = 0;
    double digitalHigh = 0;
    Index perRecord = 0;
    std::size_t offset = 0; ///< Within a record.

    bool holdsAnnotations() const { return label.ends_with("DF Annotations"); }
    bool hasRanges() const {
        return std::abs(digitalHigh - digitalLow) >= 1 && physicalHigh != physicalLow;
    }
};

struct EdfHeader {
    std::size_t sampleBytes = 2;
    std::string patient;
    std::string description;
    bool discontinuous = false;
    Index records = 0;
    double recordS = 0;
    std::vector<EdfSignal> signals;
    std::size_t recordBytes = 0;

    std::size_t offsetOf(Index record) const {
        return edfBlockBytes * (signals.size() + 1) + record * recordBytes;
    }
    bool isOurs() const { return holds(description, edfEquipment); }
};

/// The header's fields of fixed width, one after another.
class EdfFields {
public:
    explicit EdfFields(std::string_view bytes) : bytes_(bytes) {}

    std::string text(std::size_t width) {
        const std::string_view field = std::exchange(bytes_, bytes_.substr(width)).substr(0, width);
        return decodedText(trimmed(field.substr(0, field.find('\0'))));
    }
    double number(std::size_t width, const char* what) {
        std::string field = text(width);
        std::ranges::replace(field, ',', '.');
        if (const auto value = parseNumber(field); value && std::abs(*value) < 1e30)
            return *value;
        throw Error("the header gives '{}' as {}, which is not a number", field, what);
    }
    Index count(std::size_t width, const char* what, double least) {
        const double value = number(width, what);
        if (value < least || value > 1e8 || value != std::floor(value))
            throw Error("the header gives {} as {}", value, what);
        return static_cast<Index>(value);
    }

private:
    std::string_view bytes_;
};

void readEdfSignals(BinaryFile& file, Index count, EdfHeader& header) {
    EdfFields fields(file.read(edfBlockBytes, edfBlockBytes * count));
    std::vector<EdfSignal>& signals = header.signals = std::vector<EdfSignal>(count);
    for (EdfSignal& signal : signals)
        signal.label = fields.text(16);
    for (EdfSignal& signal : signals) // Our writer keeps a name that is too long as the transducer.
        if (const std::string name = fields.text(80); header.isOurs() && !name.empty())
            signal.label = name;
    for (EdfSignal& signal : signals)
        signal.unit = fields.text(8);
    for (const auto limit : {&EdfSignal::physicalLow, &EdfSignal::physicalHigh,
                             &EdfSignal::digitalLow, &EdfSignal::digitalHigh})
        for (EdfSignal& signal : signals)
            signal.*limit = fields.number(8, "a signal's limit");
    fields.text(80 * count);
    for (EdfSignal& signal : signals) {
        signal.perRecord = fields.count(8, "a number of samples in a record", 1);
        signal.offset = std::exchange(header.recordBytes,
                                      header.recordBytes + header.sampleBytes * signal.perRecord);
    }
}

EdfHeader readEdfHeader(BinaryFile& file, std::vector<std::string>& warnings) {
    EdfFields fields(file.read(0, edfBlockBytes));
    EdfHeader header{.sampleBytes = fields.text(8).ends_with("BIOSEMI") ? 3U : 2U,
                     .patient = fields.text(80),
                     .description = fields.text(80)};
    fields.text(24); // The date, the time, and the header's size, which its signals tell too.
    header.discontinuous = holds(fields.text(44), "DF+D");
    header.records = fields.count(8, "the number of records", -1);
    header.recordS = fields.number(8, "a record's duration");
    readEdfSignals(file, fields.count(4, "the number of signals", 1), header);
    if (header.records <= 0) { // The recorder had not finished.
        const auto whole =
            static_cast<Index>((file.size() - header.offsetOf(0)) / header.recordBytes);
        if (std::exchange(header.records, whole) == 0)
            warnings.push_back(fmt::format(
                "The header counts no records; the {} that follow it were read.", whole));
    }
    file.require(static_cast<double>(header.offsetOf(0)) +
                 static_cast<double>(header.records) * static_cast<double>(header.recordBytes));
    if (header.records == 0 || !(header.recordS > 1e-9) ||
        std::ranges::all_of(header.signals, &EdfSignal::holdsAnnotations))
        throw Error("the file holds no samples");
    return header;
}

/// Adds the events in a record's lists, "+ONSET[\25DURATION]\24TEXT\24...\0", and returns the first
/// onset, which is the record's own.
std::optional<double> addEdfEvents(std::string_view bytes, std::vector<Event>& events) {
    std::optional<double> recordStartS;
    for (std::string_view list; !bytes.empty() && bytes[0] != '\0';) {
        std::tie(list, bytes) = splitAt(bytes, '\0');
        auto [times, texts] = splitAt(list, '\24');
        const auto [onset, duration] = splitAt(times, '\25');
        const auto onsetS = parseNumber(onset);
        if (!onsetS || std::abs(*onsetS) > 1e12)
            throw Error("an annotation's time is damaged");
        recordStartS = recordStartS.value_or(*onsetS);
        for (std::string_view text; !texts.empty();) {
            std::tie(text, texts) = splitAt(texts, '\24');
            if (!text.empty())
                events.push_back({*onsetS, parseNumber(duration).value_or(0), decodedText(text)});
        }
    }
    return recordStartS;
}

/// Each record's start, and the events, in seconds from the first sample.
std::vector<double> readEdfTimes(BinaryFile& file, const EdfHeader& header,
                                 std::vector<Event>& events, std::vector<std::string>& warnings) {
    std::vector<double> startsS;
    double pausedS = 0;
    double firstS = 0;
    for (Index record = 0; record < header.records; ++record) {
        std::optional<double> notedS;
        for (const EdfSignal& signal : header.signals) {
            if (!signal.holdsAnnotations())
                continue;
            const auto onsetS = addEdfEvents(file.read(header.offsetOf(record) + signal.offset,
                                                       header.sampleBytes * signal.perRecord),
                                             events);
            notedS = notedS ? notedS : onsetS;
        }
        firstS = record == 0 ? notedS.value_or(0) : firstS;
        if (header.discontinuous &&
            (!notedS || (record > 0 && *notedS - firstS < startsS.back() + 0.999 * header.recordS)))
            throw Error("record {} has no time after that of the one before", record + 1);
        // A file may call itself continuous and still stamp a pause.
        const double evenS = static_cast<double>(record) * header.recordS;
        if (notedS && !header.discontinuous &&
            *notedS - firstS > evenS + pausedS + header.recordS / 2)
            pausedS = *notedS - firstS - evenS;
        startsS.push_back(header.discontinuous ? *notedS - firstS : evenS + pausedS);
    }
    if (pausedS > 0)
        warnings.push_back(
            fmt::format("The file calls itself continuous, but its records' times leave out "
                        "{:.6g} s; that is kept as a gap.",
                        pausedS));
    for (Event& event : events)
        event.timeS -= firstS;
    return startsS;
}

/// What our writer notes as "KEY=VALUE" in the recording's description.
std::optional<double> notedNumber(const EdfHeader& header, const std::string& key) {
    for (const std::string_view word : wordsOf(header.description))
        if (header.isOurs() && word.starts_with(key + "="))
            return parseNumber(word.substr(key.size() + 1));
    return std::nullopt;
}

void decodeEdfSamples(const EdfHeader& header, const EdfSignal& signal, const char* bytes,
                      float* output) {
    const double scale =
        (signal.physicalHigh - signal.physicalLow) / (signal.digitalHigh - signal.digitalLow);
    const bool marksGaps = header.isOurs();
    for (Index sample = 0; sample < signal.perRecord; ++sample, bytes += header.sampleBytes) {
        const double level =
            (header.sampleBytes == 3 ? loadInt24(bytes) : loadNumber<std::int16_t>(bytes)) -
            signal.digitalLow;
        output[sample] = marksGaps && level < 0
                             ? notMeasured
                             : static_cast<float>(signal.physicalLow + level * scale);
    }
}

Recording readEdfChannels(BinaryFile& file, const EdfHeader& header,
                          const std::vector<EdfSignal>& signals,
                          const std::vector<double>& startsS) {
    const Index perRecord = signals.front().perRecord;
    Recording recording{.name = defaultRecordingName,
                        .origin = originNotedIn(header.description).value_or(Origin::Measured),
                        .timeline = {static_cast<double>(perRecord) / header.recordS}};
    Timeline& timeline = recording.timeline;
    checkRecordingSize(static_cast<double>(signals.size()),
                       (startsS.back() + header.recordS) * timeline.rateHz,
                       static_cast<double>(file.size()) / 2);
    const Index length = timeline.samplesIn(startsS.back()) + perRecord;
    for (const EdfSignal& signal : signals)
        recording.channels.push_back({signal.label, signal.unit.empty() ? unknownUnit : signal.unit,
                                      signalTypeNamed(signal.label),
                                      Signal::Constant(length, notMeasured)});
    makeNamesDistinct(recording);
    const std::size_t first = signals.front().offset;
    const std::size_t extent = signals.back().offset + header.sampleBytes * perRecord - first;
    for (Index record = 0; record < header.records; ++record) {
        const char* bytes = file.read(header.offsetOf(record) + first, extent).data();
        for (std::size_t index = 0; index < signals.size(); ++index)
            decodeEdfSamples(header, signals[index], bytes + (signals[index].offset - first),
                             recording.channels[index].samples.data() +
                                 timeline.samplesIn(startsS[record]));
    }
    // Eight digits cannot state every duration of a record, and the last record may be padded.
    if (const auto rateHz = notedNumber(header, "hz");
        rateHz && std::abs(*rateHz / timeline.rateHz - 1) < 1e-4)
        timeline.rateHz = *rateHz;
    timeline.startS = notedNumber(header, "t0").value_or(0);
    if (const double padding = notedNumber(header, "pad").value_or(0);
        padding > 0 && padding < static_cast<double>(perRecord))
        for (Channel& channel : recording.channels)
            channel.samples.conservativeResize(length - static_cast<Index>(padding));
    return recording;
}

} // namespace

bool looksLikeEdf(std::string_view start) {
    // Text may start with "0" and spaces too, but it does not run on for so long without a line
    // end.
    return start.starts_with("\377BIOSEMI") ||
           (start.starts_with("0       ") && !holds(start.substr(0, 168), "\n") &&
            (start.size() < 184 || start[170] == start[173]));
}

Study readEdf(const Path& path) {
    BinaryFile file(path);
    Study study;
    const EdfHeader header = readEdfHeader(file, study.warnings);
    std::vector<Event> events;
    const std::vector<double> startsS = readEdfTimes(file, header, events, study.warnings);
    std::map<Index, std::vector<EdfSignal>, std::greater<>> byRate;
    for (const EdfSignal& signal : header.signals) {
        if (signal.holdsAnnotations())
            continue;
        if (signal.hasRanges())
            byRate[signal.perRecord].push_back(signal);
        else
            study.warnings.push_back(
                fmt::format("The signal '{}' has no digital range or no physical one, so its "
                            "values are unknown, and it was left out.",
                            signal.label));
    }
    if (byRate.empty())
        throw Error("{}", study.warnings.back());
    for (const auto& [perRecord, signals] : byRate) {
        Recording& recording =
            study.recordings.emplace_back(readEdfChannels(file, header, signals, startsS));
        if (byRate.size() > 1)
            recording.name = fmt::format("{:.9g} Hz", recording.timeline.rateHz);
        recording.provenance[patientKey] = header.patient;
    }
    std::ranges::stable_sort(study.recordings, std::greater(),
                             [](const Recording& recording) { return recording.channels.size(); });
    Recording& first = study.recordings.front();
    for (Event& event : first.events = std::move(events))
        event.timeS += first.timeline.startS;
    if (const std::size_t extra = file.size() - header.offsetOf(header.records); extra > 0)
        study.warnings.push_back(
            fmt::format("{} bytes after the last record were not read.", extra));
    return study;
}

} // namespace atrialab
