#include "io/signals/edf.h"

#include "base/statistics.h"
#include "io/binary.h"
#include "io/identifiers.h"
#include "io/signals/signal_range.h"
#include "io/text.h"
#include "io/text/encoding.h"

#include <set>

namespace atrialab {
namespace {

constexpr int edfHighest = 32767;
constexpr int edfLowest = -edfHighest; ///< The one level below it marks a gap.
constexpr std::size_t edfNumberWidth = 8;

std::string edfField(std::string_view text, std::size_t width) {
    std::string field = inAscii(text);
    field.resize(width, ' ');
    return field;
}

/// With as many decimals as the field has room for, and `round` deciding about the rest.
double asEdfNumber(double value, double (*round)(double)) {
    for (int decimals = 6; decimals >= 0; --decimals) {
        const double scale = std::pow(10, decimals);
        const double rounded = round(value * scale) / scale;
        if (fmt::format("{:.{}f}", rounded, decimals).size() <= edfNumberWidth)
            return rounded;
    }
    throw Error("{} does not fit into EDF's header; export to WFDB or CSV instead", value);
}

std::string edfDecimal(double value) {
    std::string text = fmt::format("{:.6f}", value + 0.0);
    text.erase(text.find_last_not_of('0') + 1);
    return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

struct EdfRecords {
    Index samplesEach = 1;
    Index count = 0;
    double durationS = 0;
};

/// A file holds whole records, whose duration has eight digits. Best are those that give the exact
/// rate and need no padding, and among them the ones nearest to a second.
EdfRecords chooseEdfRecords(const Recording& recording) {
    constexpr Index mostSamplesInRecord = 2'000'000;
    const double rateHz = recording.timeline.rateHz;
    const Index length = recording.sampleCount();
    const Index most = std::min(mostSamplesInRecord / std::ssize(recording.channels),
                                static_cast<Index>(std::min(60 * rateHz + 1, 1e7)));
    EdfRecords best;
    std::tuple bestCost(true, true, true, 1e9);
    for (Index samples = 1; samples <= most; ++samples) {
        const double exactS = static_cast<double>(samples) / rateHz;
        const double scale = exactS < 10 ? 1e6 : 1e5;
        const double durationS = std::round(exactS * scale) / scale;
        const double rateError = std::abs(durationS / exactS - 1);
        const std::tuple cost(rateError > 1e-6, length % samples != 0, rateError > 1e-12,
                              std::abs(std::log(exactS)));
        if (durationS > 0 && cost < bestCost) {
            bestCost = cost;
            best = {samples, (length + samples - 1) / samples, asEdfNumber(durationS, std::round)};
        }
    }
    if (best.count == 0)
        throw Error("EDF cannot state a rate of {} Hz; export to WFDB or CSV instead", rateHz);
    return best;
}

/// Each record's lists: its own time, then its even share of the events.
std::vector<std::string> edfAnnotations(const Recording& recording, const EdfRecords& records) {
    std::vector<std::string> lists;
    lists.reserve(records.count);
    for (Index record = 0; record < records.count; ++record)
        lists.push_back(fmt::format(
            "+{}\24\24{}", edfDecimal(static_cast<double>(record) * records.durationS), '\0'));
    for (std::size_t index = 0; index < recording.events.size(); ++index) {
        auto [timeS, durationS, text] = recording.events[index];
        timeS -= recording.timeline.startS;
        std::ranges::replace_if(
            text, [](char letter) { return letter >= 0 && letter < ' '; }, ' ');
        lists[index * lists.size() / recording.events.size()] +=
            fmt::format("{}{}{}\24{}\24{}", timeS < 0 ? '-' : '+', edfDecimal(std::abs(timeS)),
                        durationS > 0 ? "\25" + edfDecimal(durationS) : "", text, '\0');
    }
    return lists;
}

struct EdfColumn {
    std::string label;
    std::string fullName; ///< If the label is too short for it.
    std::string unit;
    double low = -1;
    double high = 1;
    int lowestLevel = edfLowest;
    Index perRecord = 0;

    int levelOf(float value) const {
        if (!std::isfinite(value))
            return edfLowest - 1;
        const double share = std::clamp((value - low) / (high - low), 0.0, 1.0);
        return edfLowest + static_cast<int>(std::lround(share * (edfHighest - edfLowest)));
    }
};

std::vector<EdfColumn> edfColumns(const Recording& recording, Index perRecord) {
    constexpr std::size_t labelWidth = 16;
    std::vector<EdfColumn> columns;
    std::set<std::string> labels{"EDF Annotations"};
    for (const Channel& channel : recording.channels) {
        const std::string name = inAscii(channel.name);
        EdfColumn column{name.substr(0, labelWidth), name.size() > labelWidth ? name : "",
                         channel.unit};
        if (!labels.insert(column.label).second)
            column.label = fmt::format("{} {}", name.substr(0, labelWidth - 5), columns.size() + 1);
        const auto [low, high] = rangeOf(channel.samples);
        column.low = asEdfNumber(low, std::floor);
        column.high = asEdfNumber(high > low ? high : low + 1, std::ceil);
        column.perRecord = perRecord;
        columns.push_back(column);
    }
    return columns;
}

/// Says nothing of the patient or the date, unless the provenance does.
std::string edfHeaderText(const Recording& recording, const EdfRecords& records,
                          const std::vector<EdfColumn>& columns) {
    std::string patient = "X X X X";
    if (recording.provenance.contains(patientKey))
        patient += " " + recording.provenance.at(patientKey);
    std::string description =
        fmt::format("Startdate X X X {} origin={}", edfEquipment, nameOf(recording.origin));
    for (const auto& [key, value] :
         {std::pair{"pad", static_cast<double>(records.count * records.samplesEach -
                                               recording.sampleCount())},
          {"t0", recording.timeline.startS},
          {"hz", recording.timeline.rateHz}})
        if (const std::string note = fmt::format(" {}={:.10g}", key, value);
            value != 0 && description.size() + note.size() <= 80)
            description += note;
    const auto number = [](auto value) {
        return edfField(edfDecimal(static_cast<double>(value)), edfNumberWidth);
    };
    std::string text = number(0) + edfField(patient, 80) + edfField(description, 80) +
                       "01.01.8500.00.00" + number(256 * (columns.size() + 1)) +
                       edfField("EDF+C", 44) + number(records.count) + number(records.durationS) +
                       edfField(std::to_string(columns.size()), 4);
    const auto addForEach = [&](const auto& field) {
        for (const EdfColumn& column : columns)
            text += field(column);
    };
    addForEach([](const EdfColumn& column) { return edfField(column.label, 16); });
    addForEach([](const EdfColumn& column) { return edfField(column.fullName, 80); });
    addForEach([](const EdfColumn& column) { return edfField(column.unit, 8); });
    addForEach([&](const EdfColumn& column) { return number(column.low); });
    addForEach([&](const EdfColumn& column) { return number(column.high); });
    addForEach([&](const EdfColumn& column) { return number(column.lowestLevel); });
    addForEach([&](const EdfColumn& /*column*/) { return number(edfHighest); });
    text.append(80 * columns.size(), ' ');
    addForEach([&](const EdfColumn& column) { return number(column.perRecord); });
    return text.append(32 * columns.size(), ' ');
}

std::vector<std::string> edfShortcomings(const Recording& recording, const EdfRecords& records) {
    std::vector<std::string> warnings;
    const auto any = [&](const auto& test) {
        return std::ranges::any_of(recording.channels, test);
    };
    if (const Index padding = records.count * records.samplesEach - recording.sampleCount();
        padding > 0)
        warnings.push_back(fmt::format(
            "EDF holds whole records, so {} samples that are not measured follow the last.",
            padding));
    if (any([](const Channel& channel) { return !channel.samples.allFinite(); }))
        warnings.emplace_back("EDF has no gaps: other programs show what was not measured as the "
                              "channel's lowest value.");
    if (any([](const Channel& channel) {
            return channel.name != inAscii(channel.name).substr(0, 16);
        }))
        warnings.emplace_back(
            "EDF allows 16 ASCII characters in a channel's label, so some were changed.");
    for (const Channel& channel : recording.channels) {
        const double step = (quantile(channel.samples, 1) - quantile(channel.samples, 0)) / 65535;
        if (const double usual = quantile(channel.samples, 0.99) - quantile(channel.samples, 0.01);
            usual > 0 && step > usual / 200)
            warnings.push_back(fmt::format(
                "EDF has 16 bits for a channel's whole range, so outliers leave '{}' in steps of "
                "{:.2g} {}; WFDB or CSV keeps it.",
                channel.name, step, channel.unit));
    }
    return warnings;
}

} // namespace

std::vector<std::string> writeEdf(const Path& path, const Recording& recording) {
    constexpr std::size_t mostChannels = 9998;
    if (recording.channels.size() > mostChannels)
        throw Error("{}: EDF holds at most {} channels; export to WFDB or CSV instead",
                    path.string(), mostChannels);
    const EdfRecords records = withFileContext(path, [&] { return chooseEdfRecords(recording); });
    const std::vector<std::string> annotations = edfAnnotations(recording, records);
    const std::size_t annotationWords =
        std::ranges::max(annotations, {}, &std::string::size).size() / 2 + 1;
    std::vector<EdfColumn> columns =
        withFileContext(path, [&] { return edfColumns(recording, records.samplesEach); });
    columns.push_back({.label = "EDF Annotations",
                       .lowestLevel = edfLowest - 1,
                       .perRecord = static_cast<Index>(annotationWords)});
    writePieces(path, [&](const ByteSink& write) {
        write(edfHeaderText(recording, records, columns));
        for (Index record = 0; record < records.count; ++record) {
            std::string bytes;
            for (std::size_t index = 0; index < recording.channels.size(); ++index) {
                const Signal& signal = recording.channels[index].samples;
                for (Index sample = record * records.samplesEach;
                     sample < (record + 1) * records.samplesEach; ++sample)
                    appendInt16(bytes, columns[index].levelOf(
                                           sample < signal.size() ? signal[sample] : notMeasured));
            }
            write(bytes.append(annotations[record])
                      .append(2 * annotationWords - annotations[record].size(), '\0'));
        }
    });
    return edfShortcomings(recording, records);
}

} // namespace atrialab
