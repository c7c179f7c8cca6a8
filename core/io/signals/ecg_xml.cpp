#include "io/signals/ecg_xml.h"

#include "io/channel_names.h"
#include "io/limits.h"
#include "io/read_options.h"
#include "io/tables/headings.h"
#include "io/text/xml.h"

#include <zlib.h>

#include <chrono>

namespace atrialab {
namespace {

struct LeadPiece {
    std::string lead;
    double startS = 0;
    Signal millivolts;
};

/// The twelve usual leads come first, in their usual order.
Recording ecgOfPieces(std::vector<LeadPiece> pieces, double rateHz) {
    static const std::vector<std::string> order{"I",  "II", "III", "aVR", "aVL", "aVF",
                                                "V1", "V2", "V3",  "V4",  "V5",  "V6"};
    if (pieces.empty() || !(rateHz > 1e-3 && rateHz < 1e7))
        throw Error(
            "the ECG has no leads, or no usable sampling rate; export it again with its waveforms");
    const auto usual = [](const LeadPiece& piece) {
        return std::ranges::find(order, keyOf(piece.lead), keyOf);
    };
    std::ranges::stable_sort(pieces, {}, usual);
    const double firstS = std::ranges::min_element(pieces, {}, &LeadPiece::startS)->startS;
    double length = 0;
    double stored = 0;
    for (const LeadPiece& piece : pieces) {
        length = std::max(length, std::round((piece.startS - firstS) * rateHz) +
                                      static_cast<double>(piece.millivolts.size()));
        stored += static_cast<double>(piece.millivolts.size());
    }
    checkRecordingSize(static_cast<double>(pieces.size()), length, stored);
    Recording recording{.name = defaultRecordingName, .timeline = {rateHz}};
    for (const LeadPiece& piece : pieces) {
        if (piece.millivolts.size() == 0)
            throw Error("the lead {} has no samples; export the ECG again with its waveforms",
                        piece.lead);
        const std::string name = usual(piece) != order.end() ? *usual(piece) : piece.lead;
        if (findNamed(recording.channels, name) == nullptr)
            recording.channels.push_back({name, "mV", SignalType::Surface,
                                          Signal::Constant(std::lround(length), notMeasured)});
        findNamed(recording.channels, name)
            ->samples.segment(recording.timeline.samplesIn(piece.startS - firstS),
                              piece.millivolts.size()) = piece.millivolts;
    }
    makeNamesDistinct(recording);
    return recording;
}

double ecgNumber(std::string_view text, std::string_view what) {
    std::string pointed(trimmed(text));
    std::ranges::replace(pointed, ',', '.'); // MUSE writes numbers in its computer's locale.
    const auto value = parseNumber(pointed);
    if (!value || std::abs(*value) > 1e12)
        throw Error("'{}' is not a usable number for the ECG's {}", pointed.substr(0, 40), what);
    return *value;
}

/// An HL7 quantity such as <scale value="2.5" unit="uV"/>, in the unit of which `sizeOf` gives 1.
double hl7Quantity(const pugi::xml_node& node, const char* what,
                   std::optional<double> (*sizeOf)(std::string_view)) {
    const double value = ecgNumber(node.attribute("value").value(), what);
    const std::string_view unit = node.attribute("unit").value();
    const auto size = unit == "nV" ? 1e-6 : sizeOf(unit);
    if (!size && value != 0)
        throw Error("the ECG's {} has the unit '{}', which is not known", what, unit);
    return value * size.value_or(1);
}

/// Of a time such as "20021122091000.500", from 1970.
double hl7Seconds(std::string_view stamp) {
    constexpr std::size_t secondsPlace = 12;
    if (stamp.size() < secondsPlace)
        return 0;
    const auto part = [&](std::size_t first, std::size_t count) {
        return static_cast<int>(ecgNumber(stamp.substr(first, count), "time"));
    };
    const std::chrono::sys_days day = std::chrono::year(part(0, 4)) / part(4, 2) / part(6, 2);
    const std::string_view rest = stamp.substr(secondsPlace);
    return 86400.0 * static_cast<double>(day.time_since_epoch().count()) + 3600.0 * part(8, 2) +
           60.0 * part(10, 2) + leadingNumber(rest.substr(0, rest.find_first_of("+-"))).value_or(0);
}

Signal hl7Millivolts(const pugi::xml_node& value) {
    const double origin = value.child("origin").empty()
                              ? 0
                              : hl7Quantity(value.child("origin"), "origin", millivoltsInUnit);
    const double scale = hl7Quantity(value.child("scale"), "scale", millivoltsInUnit);
    std::string digits;
    for (const auto part : value.child("digits").children())
        if (part.type() != pugi::node_comment)
            digits.append(part.value()) += ' ';
    const auto words = wordsOf(digits);
    return Signal::NullaryExpr(std::ssize(words), [&](Index sample) {
        return static_cast<float>(origin + scale * ecgNumber(words[sample], "samples"));
    });
}

Recording recordingOfSeries(const pugi::xml_node& series, std::vector<std::string>& warnings) {
    constexpr std::string_view leadCode = "MDC_ECG_LEAD_";
    std::vector<LeadPiece> pieces;
    double stepS = 0;
    for (const auto component : series.children("component")) {
        const std::size_t before = pieces.size();
        std::optional<double> startS;
        for (const auto part : component.child("sequenceSet").children("component")) {
            const std::string_view code =
                part.child("sequence").child("code").attribute("code").value();
            const pugi::xml_node value = part.child("sequence").child("value");
            if (code.starts_with(leadCode)) {
                pieces.push_back(
                    {std::string(code.substr(leadCode.size())), 0, hl7Millivolts(value)});
            } else if (code.starts_with("TIME_")) {
                const double ownStepS =
                    hl7Quantity(value.child("increment"), "time step", secondsInUnit);
                if (stepS != 0 && std::abs(ownStepS / stepS - 1) > 1e-6)
                    throw Error(
                        "the ECG's leads have different sampling rates; export them at one");
                stepS = ownStepS;
                startS = code == "TIME_RELATIVE"
                             ? hl7Quantity(value.child("head"), "start", secondsInUnit)
                             : hl7Seconds(value.child("head").attribute("value").value());
            } else {
                warnings.push_back(
                    fmt::format("The sequence '{}' is no ECG lead, and was not read.", code));
            }
        }
        if (!startS && pieces.size() > before)
            throw Error("the ECG's leads have no times, so their sampling rate is unknown");
        for (std::size_t piece = before; piece < pieces.size(); ++piece)
            pieces[piece].startS = *startS;
    }
    return ecgOfPieces(std::move(pieces), std::round(1e6 / stepS) / 1e6);
}

std::string decodedBase64(std::string_view text) {
    constexpr std::string_view alphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string bytes;
    std::size_t bits = 0;
    unsigned waiting = 0;
    for (const char letter : text) {
        const std::size_t value = alphabet.find(letter);
        if (value == std::string_view::npos)
            continue;
        bits = bits << 6U | value;
        if ((waiting += 6) >= 8)
            bytes += static_cast<char>(bits >> (waiting -= 8));
    }
    return bytes;
}

LeadPiece museLead(const pugi::xml_node& lead, std::vector<std::string>& warnings) {
    static const std::map<std::string, double> units{
        {"microvolts", 1e-3}, {"millivolts", 1}, {"nanovolts", 1e-6}, {"volts", 1000}};
    const auto number = [&](const char* field, double usual) {
        return lead.child(field).empty() ? usual : ecgNumber(lead.child_value(field), field);
    };
    const std::string name(trimmed(lead.child_value("LeadID")));
    const std::string bytes = decodedBase64(lead.child_value("WaveFormData"));
    const auto unit = units.find(keyOf(lead.child_value("LeadAmplitudeUnits")));
    if (unit == units.end() || number("LeadSampleSize", 2) != 2)
        throw Error("the lead {} has no known unit, or samples of other than 2 bytes", name);
    Eigen::VectorXd steps(bytes.size() / 2);
    if (const auto count = static_cast<double>(steps.size());
        number("LeadSampleCountTotal", count) != count)
        throw Error("the lead {} announces {} samples and holds {}; export the ECG again", name,
                    number("LeadSampleCountTotal", 0), count);
    loadNumbers({'i', 2}, bytes.data(), {steps.data(), bytes.size() / 2});
    if (const auto stated = lead.child("LeadDataCRC32").text().as_llong();
        stated != 0 && static_cast<std::uint32_t>(stated) !=
                           crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()))
        warnings.push_back(fmt::format(
            "The lead {} does not match its checksum: its samples were changed.", name));
    if (keyOf(lead.child_value("LeadOff")) == "true")
        warnings.push_back(fmt::format("The file says that the lead {} was off.", name));
    if (number("LeadOffsetFirstSample", 0) != 0 || number("FirstSampleBaseline", 0) != 0)
        warnings.push_back(fmt::format("The lead {} has a LeadOffsetFirstSample or a "
                                       "FirstSampleBaseline, which was not applied.",
                                       name));
    const double stepMv = unit->second * ecgNumber(lead.child_value("LeadAmplitudeUnitsPerBit"),
                                                   "LeadAmplitudeUnitsPerBit");
    return {name, number("LeadTimeOffset", 0) / 1000, (stepMv * steps).cast<float>()};
}

/// By Einthoven's and Goldberger's equations.
void deriveLimbLeads(std::vector<LeadPiece>& pieces) {
    const auto find = [&](const char* name) {
        return std::ranges::find(pieces, keyOf(name),
                                 [](const LeadPiece& piece) { return keyOf(piece.lead); });
    };
    if (find("I") == pieces.end() || find("II") == pieces.end())
        return;
    const LeadPiece one = *find("I");
    const LeadPiece two = *find("II");
    for (const auto& [name, ofOne, ofTwo] : {std::tuple{"III", -1.0F, 1.0F},
                                             {"aVR", -0.5F, -0.5F},
                                             {"aVL", 1.0F, -0.5F},
                                             {"aVF", -0.5F, 1.0F}})
        if (find(name) == pieces.end() && one.startS == two.startS &&
            one.millivolts.size() == two.millivolts.size())
            pieces.push_back({name, one.startS, ofOne * one.millivolts + ofTwo * two.millivolts});
}

} // namespace

bool looksLikeAnnotatedEcg(std::string_view start) {
    return trimmed(start).starts_with('<') &&
           (holds(start, "<AnnotatedECG") || holds(start, ":AnnotatedECG"));
}

Study readAnnotatedEcg(const Path& path) {
    pugi::xml_document document = readXml(path);
    removeNamespacePrefixes(document);
    Study study;
    for (const auto component : document.child("AnnotatedECG").children("component")) {
        if (component.child("series").empty())
            continue;
        Recording recording = recordingOfSeries(component.child("series"), study.warnings);
        recording.name = unusedName(study.recordings, recording.name);
        study.recordings.push_back(std::move(recording));
    }
    if (study.recordings.empty())
        throw Error("the ECG has no series of samples; export it again with its waveforms");
    return study;
}

bool looksLikeMuseEcg(std::string_view start) {
    return trimmed(start).starts_with('<') && holds(start, "<RestingECG");
}

Study readMuseEcg(const Path& path) {
    const pugi::xml_document document = readXml(path);
    Study study;
    for (const auto waveform : document.child("RestingECG").children("Waveform")) {
        if (keyOf(waveform.child_value("WaveformType")) != "rhythm")
            continue;
        std::vector<LeadPiece> pieces;
        for (const auto lead : waveform.children("LeadData"))
            pieces.push_back(museLead(lead, study.warnings));
        deriveLimbLeads(pieces);
        Recording recording =
            ecgOfPieces(std::move(pieces),
                        ecgNumber(waveform.child_value("SampleBase"), "SampleBase") *
                            std::pow(10.0, waveform.child("SampleExponent").text().as_int()));
        recording.name = unusedName(study.recordings, recording.name);
        study.recordings.push_back(std::move(recording));
    }
    if (study.recordings.empty())
        throw Error("the ECG has no rhythm waveform; export it from MUSE again with its waveforms");
    return study;
}

} // namespace atrialab
