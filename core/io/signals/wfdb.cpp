#include "io/signals/wfdb.h"

#include "io/channel_names.h"
#include "io/identifiers.h"
#include "io/limits.h"
#include "io/origin_note.h"
#include "io/signals/wfdb_annotations.h"
#include "io/signals/wfdb_samples.h"
#include "io/text/text_stream.h"

#include <set>
#include <utility>

namespace atrialab {
namespace {

/// Looking for these is far quicker than listing a folder of many thousand records.
const std::vector<std::string>& usualAnnotators() {
    static const std::vector<std::string> names{"atr",  "ari",  "ecg",  "man",  "ann",   "qrs",
                                                "qrsc", "sqrs", "wqrs", "gqrs", "gqrsh", "gqrsl",
                                                "apn",  "st",   "pu",   "q1c",  "q2c"};
    return names;
}

/// A single-segment record, and where it lies in the whole.
struct PlacedRecord {
    WfdbHeader header;
    Index firstFrame = 0;
    std::vector<std::size_t> channels; ///< Of each signal.
};

struct WfdbLayout {
    std::vector<WfdbSignal> signals;
    std::vector<PlacedRecord> records;
    Index frames = 0;
    double storedSamples = 0;
};

/// Takes a missing length from the files, and refuses one that they do not hold.
void addRecord(WfdbLayout& layout, PlacedRecord record, const Path& folder) {
    const Index announced = record.header.frames;
    std::optional<Index> shortest;
    for (const WfdbFile& file : wfdbFilesOf(record.header, folder)) {
        const Index stored = storedFrames(file);
        if (stored < announced)
            throw Error("{}: the file is cut off: it holds {} of the {} samples that the header "
                        "announces; copy it again",
                        file.path.string(), stored, announced);
        shortest = std::min(shortest.value_or(stored), stored);
        layout.storedSamples +=
            static_cast<double>(stored) * static_cast<double>(file.samplesPerFrame());
    }
    record.header.frames = announced > 0 ? announced : shortest.value_or(0);
    layout.frames = record.firstFrame + record.header.frames;
    layout.records.push_back(std::move(record));
}

/// Signals are told apart by name if the record has a layout segment, and else by their order.
std::vector<std::size_t> channelsOfSignals(const std::vector<WfdbSignal>& signals,
                                           const std::vector<WfdbSignal>& all, bool byName) {
    std::vector<std::size_t> channels;
    std::vector<bool> taken(all.size());
    for (const WfdbSignal& signal : signals) {
        std::size_t channel = byName ? 0 : channels.size();
        while (byName && channel < all.size() &&
               (taken[channel] || all[channel].name != signal.name))
            ++channel;
        if (channel >= all.size())
            throw Error("a segment's signal '{}' is not among the record's", signal.name);
        taken[channel] = true;
        channels.push_back(channel);
    }
    return channels;
}

/// A channel has one unit, so a stretch in another has no values.
void blankOtherUnits(WfdbLayout& layout, std::vector<std::string>& warnings) {
    std::set<std::string> names;
    for (PlacedRecord& record : layout.records) {
        for (std::size_t place = 0; place < record.channels.size(); ++place) {
            if (WfdbSignal& signal = record.header.specs[place];
                signal.unit != layout.signals[record.channels[place]].unit) {
                signal.gain = notMeasured;
                names.insert(signal.name);
            }
        }
    }
    if (!names.empty())
        warnings.push_back(fmt::format(
            "Some segments give '{}' in another unit than the record does; there it counts "
            "as not measured. Open such a segment alone to read it.",
            fmt::join(names, "', '")));
}

WfdbLayout layoutOf(const WfdbHeader& header, const Path& folder,
                    std::vector<std::string>& warnings) {
    WfdbLayout layout{header.specs};
    if (header.segments.empty())
        addRecord(layout, {header, 0, channelsOfSignals(header.specs, header.specs, false)},
                  folder);
    Index frame = 0;
    std::size_t missing = 0;
    for (const auto& [name, frames] : header.segments) {
        checkRecordingSize(1, static_cast<double>(frame), limits::samples);
        const Index firstFrame = std::exchange(frame, frame + frames);
        const Path path = folder / (name + ".hea");
        if (name == "~") {
            layout.frames = missing == 0 ? frame : layout.frames;
        } else if (!std::filesystem::exists(path)) {
            ++missing;
        } else {
            WfdbHeader segment = readWfdbHeader(path);
            if (segment.specs.empty() ||
                std::abs(segment.frameRateHz / header.frameRateHz - 1) > 1e-6)
                throw Error("{}: a segment must hold signals at its record's rate", path.string());
            if (layout.signals.empty())
                layout.signals = segment.specs;
            segment.frames = frames;
            const auto channels =
                channelsOfSignals(segment.specs, layout.signals, header.segments[0].frames == 0);
            if (frames > 0)
                addRecord(layout, {std::move(segment), firstFrame, channels}, folder);
        }
    }
    if (layout.storedSamples == 0 || layout.frames == 0)
        throw Error("the record holds no samples{}",
                    missing > 0 ? ": its segments are missing" : "");
    if (missing > 0)
        warnings.push_back(fmt::format("{} of the record's segments are missing. They count as not "
                                       "measured, and it ends with the last that is there.",
                                       missing));
    blankOtherUnits(layout, warnings);
    return layout;
}

/// Puts one signal's stored samples into its channel, in physical units.
class SignalFiller {
public:
    SignalFiller(const WfdbSignal& signal, float* firstSample, Index perFrameWanted)
        : signal_(signal), output_(firstSample), wanted_(perFrameWanted),
          invalid_(invalidSampleOf(signal.format)), frame_(-signal.skewFrames) {}

    /// `samples` starts with this signal's first, and its next frame comes `width` later.
    void take(const std::int32_t* samples, Index frames, Index width) {
        const double scale = 1 / signal_.gain;
        const auto physical = [scale, zero = signal_.baseline,
                               invalid = invalid_](std::int32_t value) {
            return value == invalid ? notMeasured : static_cast<float>((value - zero) * scale);
        };
        const Index stored = signal_.perFrame;
        if (stored == 1 && wanted_ == 1 && frame_ >= 0) {
            float* output = output_ + std::exchange(frame_, frame_ + frames);
            std::uint32_t sum = 0;
            for (Index frame = 0; frame < frames; ++frame) {
                sum += samples[frame * width];
                output[frame] = physical(samples[frame * width]);
            }
            sum_ += sum;
            return;
        }
        for (; frames > 0; --frames, ++frame_, samples += width) {
            const std::span within(samples, stored);
            for (const std::int32_t value : within)
                sum_ += value;
            for (Index place = 0; place < wanted_ && frame_ >= 0; ++place)
                output_[frame_ * wanted_ + place] =
                    physical(wanted_ == 1 ? meanOf(within) : within[place * stored / wanted_]);
        }
    }

    /// Checksums are written with or without a sign; 0 stands for none.
    bool matchesChecksum() const {
        return signal_.checksum.value_or(0) == 0 || (sum_ - *signal_.checksum) % 65536 == 0;
    }

private:
    std::int32_t meanOf(std::span<const std::int32_t> values) const {
        Index sum = 0;
        for (const std::int32_t value : values)
            sum += value;
        return std::ranges::count(values, invalid_) > 0
                   ? invalid_
                   : static_cast<std::int32_t>(sum / std::ssize(values));
    }

    const WfdbSignal& signal_;
    float* output_;
    Index wanted_;
    std::int32_t invalid_;
    Index frame_;
    std::uint32_t sum_ = 0;
};

/// Returns how many signals do not match their checksums.
Index fillChannels(Recording& recording, const PlacedRecord& record, const Path& folder,
                   Index perFrame) {
    Index mismatches = 0;
    for (const WfdbFile& file : wfdbFilesOf(record.header, folder)) {
        std::vector<SignalFiller> fillers;
        for (const WfdbSignal& signal : file.signals) {
            Channel& channel =
                recording.channels[record.channels[&signal - record.header.specs.data()]];
            fillers.emplace_back(signal, channel.samples.data() + record.firstFrame * perFrame,
                                 perFrame);
        }
        const Index width = file.samplesPerFrame();
        readFrames(file, record.header.frames, [&](std::span<const std::int32_t> samples) {
            for (std::size_t signal = 0, first = 0; signal < fillers.size() && !samples.empty();
                 first += file.signals[signal++].perFrame)
                fillers[signal].take(samples.data() + first, std::ssize(samples) / width, width);
        });
        mismatches += std::ranges::count(fillers, false, &SignalFiller::matchesChecksum);
    }
    return mismatches;
}

Index mostSamplesInAFrame(const WfdbLayout& layout, std::vector<std::string>& warnings) {
    int fewest = std::numeric_limits<int>::max();
    int most = 1;
    for (const PlacedRecord& record : layout.records) {
        for (const WfdbSignal& signal : record.header.specs) {
            fewest = std::min(fewest, signal.perFrame);
            most = std::max(most, signal.perFrame);
        }
    }
    if (fewest < most)
        warnings.emplace_back("The signals have different rates, so the slower ones repeat each "
                              "value. With --per-frame the faster ones are averaged instead.");
    return most;
}

/// Our own comments are "key: value". Others' often describe the patient.
void takeComments(const std::vector<std::string>& comments, Recording& recording) {
    for (const std::string& comment : comments)
        recording.origin =
            std::max(recording.origin, originNotedIn(comment).value_or(Origin::Measured));
    if (comments.empty() || !comments.front().starts_with("AtriaLab")) {
        if (!comments.empty())
            recording.provenance[patientKey] = fmt::to_string(fmt::join(comments, "; "));
        return;
    }
    for (const std::string& comment : comments) {
        const auto [key, value] = splitAt(comment, ':');
        if (key == "start_s")
            recording.timeline.startS = parseNumber(value).value_or(0);
        else if (key != "origin" && !key.empty() && !value.empty())
            recording.provenance[std::string(key)] = value;
    }
}

/// The first annotator's labels stay as they are, and the others' say whose they are.
void addAnnotations(Study& study, Path path, double frameRateHz) {
    Recording& recording = study.recordings.front();
    for (const std::string& annotator : usualAnnotators()) {
        if (!std::filesystem::is_regular_file(path.replace_extension(annotator)))
            continue;
        const std::string prefix = recording.events.empty() ? "" : annotator + ": ";
        try {
            for (const Event& event : readWfdbAnnotations(path, frameRateHz))
                recording.events.push_back(
                    {recording.timeline.startS + event.timeS, 0, prefix + event.text});
        } catch (const Error&) {
            study.warnings.push_back(fmt::format(
                "The annotations in the '.{}' file are damaged or cut off, and were left out.",
                annotator));
        }
    }
    std::ranges::stable_sort(recording.events, {}, &Event::timeS);
}

} // namespace

std::optional<Path> wfdbHeaderOf(const Path& path) {
    if (!std::filesystem::exists(path)) {
        const Path header = path.string() + ".hea";
        return std::filesystem::is_regular_file(header) ? std::optional(header) : std::nullopt;
    }
    const std::string extension = keyOf(path.extension().string());
    if (extension == "hea" || looksLikeWfdbHeader(readText(path, 4096)))
        return path;
    Path header = Path(path).replace_extension("hea");
    if (std::filesystem::is_regular_file(header) &&
        (extension == "dat" || std::ranges::count(usualAnnotators(), extension) > 0 ||
         holds(readText(header, 1U << 20U), "\n" + path.filename().string())))
        return header;
    return std::nullopt;
}

Study readWfdb(const Path& path, const ReadOptions& options) {
    const Path folder = path.parent_path();
    const WfdbHeader header = readWfdbHeader(path);
    Study study;
    const WfdbLayout layout = layoutOf(header, folder, study.warnings);
    const Index perFrame = options.perFrame ? 1 : mostSamplesInAFrame(layout, study.warnings);
    checkRecordingSize(static_cast<double>(layout.signals.size()),
                       static_cast<double>(layout.frames) * static_cast<double>(perFrame),
                       layout.storedSamples);
    Recording& recording = study.recordings.emplace_back(
        Recording{.name = defaultRecordingName,
                  .timeline = {header.frameRateHz * static_cast<double>(perFrame)}});
    for (const WfdbSignal& signal : layout.signals)
        recording.channels.push_back({signal.name, signal.unit, signalTypeNamed(signal.name),
                                      Signal::Constant(layout.frames * perFrame, notMeasured)});
    makeNamesDistinct(recording);
    Index mismatches = 0;
    for (const PlacedRecord& record : layout.records)
        mismatches += fillChannels(recording, record, folder, perFrame);
    if (mismatches > 0)
        study.warnings.push_back(fmt::format(
            "{} signals do not match their checksums: the samples or the header were changed.",
            mismatches));
    takeComments(header.comments, recording);
    addAnnotations(study, path, header.frameRateHz);
    return study;
}

Study readWfdbNamingSkipped(const Path& path, const ReadOptions& options) {
    Study study = readWfdb(path, options);
    const std::string header = readText(path, 1U << 20U);
    const std::string start = path.stem().string() + ".";
    std::set<std::string> skipped;
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator(
             std::filesystem::absolute(path).parent_path(), unreadable)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with(start) && entry.path().stem() == path.stem() &&
            !holds(header, "\n" + name) &&
            std::ranges::count(usualAnnotators(), name.substr(start.size())) == 0 &&
            !std::set<std::string>{"mat", "edf", "npy", "npz", "zip", "gz", "h5", "xlsx"}.contains(
                name.substr(start.size())) &&
            entry.is_regular_file() && holdsWfdbAnnotations(entry.path()))
            skipped.insert(entry.path().extension().string());
    }
    if (!skipped.empty())
        study.warnings.push_back(
            fmt::format("These files beside the record look like annotations, and were not read: "
                        "{}. To read one, give it the extension .atr, .ann or .qrs.",
                        fmt::join(skipped, ", ")));
    return study;
}

} // namespace atrialab
