#include "io/signals/wfdb_samples.h"

#include "io/binary.h"
#include "io/signals/flac.h"

#include <numeric>

namespace atrialab {
namespace {

/// A format packs `samples` of `bits` each into `bytes`, of which `bytesFor[n]` hold the first n.
struct Packing {
    int bits = 0;
    Index samples = 1;
    Index bytes = 0;
    std::array<Index, 3> bytesFor{};
};

bool isFlacFormat(int format) {
    return format > 500;
}

Packing packingOf(int format) {
    static const std::map<int, Packing> packings{{8, {32, 1, 1}},
                                                 {16, {16, 1, 2}},
                                                 {24, {24, 1, 3}},
                                                 {32, {32, 1, 4}},
                                                 {61, {16, 1, 2}},
                                                 {80, {8, 1, 1}},
                                                 {160, {16, 1, 2}},
                                                 {212, {12, 2, 3, {0, 2}}},
                                                 {310, {10, 3, 4, {0, 2, 4}}},
                                                 {311, {10, 3, 4, {0, 2, 3}}},
                                                 {508, {8}},
                                                 {516, {16}},
                                                 {524, {24}}};
    if (!packings.contains(format))
        throw Error("{} is not one of WFDB's sample formats", format);
    return packings.at(format);
}

/// `bytes` and `samples` both cover whole groups.
void unpack(int format, const char* bytes, std::span<std::int32_t> samples) {
    const Packing packing = packingOf(format);
    const auto eachGroup = [&](const auto& decode) {
        for (Index first = 0; first < std::ssize(samples);
             first += packing.samples, bytes += packing.bytes)
            decode(samples.data() + first);
    };
    const auto byte = [&](int place) -> std::uint32_t {
        return loadNumber<std::uint8_t>(bytes + place);
    };
    switch (format) {
    case 8:
        return eachGroup([&](auto* out) { *out = signExtended<8>(byte(0)); });
    case 16:
        return eachGroup([&](auto* out) { *out = loadNumber<std::int16_t>(bytes); });
    case 24:
        return eachGroup([&](auto* out) { *out = loadInt24(bytes); });
    case 32:
        return eachGroup([&](auto* out) { *out = loadNumber<std::int32_t>(bytes); });
    case 61:
        return eachGroup([&](auto* out) { *out = loadNumber<std::int16_t>(bytes, true); });
    case 80:
        return eachGroup([&](auto* out) { *out = loadNumber<std::uint8_t>(bytes) - 128; });
    case 160:
        return eachGroup([&](auto* out) { *out = loadNumber<std::uint16_t>(bytes) - 32768; });
    case 212:
        return eachGroup([&](auto* out) {
            out[0] = signExtended<12>(byte(0) | byte(1) << 8U);
            out[1] = signExtended<12>(byte(2) | (byte(1) & 0xf0U) << 4U);
        });
    case 310:
        return eachGroup([&](auto* out) {
            const auto word = loadNumber<std::uint32_t>(bytes);
            out[0] = signExtended<10>(word >> 1U);
            out[1] = signExtended<10>(word >> 17U);
            out[2] = signExtended<10>((word >> 11U & 0x1fU) | word >> 27U << 5U);
        });
    case 311:
        return eachGroup([&](auto* out) {
            for (unsigned place = 0; place < 3; ++place)
                out[place] = signExtended<10>(loadNumber<std::uint32_t>(bytes) >> 10 * place);
        });
    default:
        throw Error("samples of the format {} are not packed", format);
    }
}

/// Format 8 stores each sample's step from the one before; `latest` has a value for each signal.
void addUpSteps(const WfdbFile& file, std::span<std::int32_t> samples, std::vector<Index>& latest) {
    for (auto sample = samples.begin(); sample != samples.end();)
        for (std::size_t signal = 0; signal < latest.size(); ++signal)
            for (int within = 0; within < file.signals[signal].perFrame; ++within, ++sample)
                *sample = static_cast<std::int32_t>(latest[signal] += *sample);
}

void readPackedFrames(const WfdbFile& file, Index frames, const FrameSink& take) {
    const WfdbSignal& first = file.signals.front();
    const Packing packing = packingOf(first.format);
    const Index width = file.samplesPerFrame();
    const Index framesAtOnce = packing.samples * (16384 / width + 1);
    std::vector<Index> latest;
    for (const WfdbSignal& signal : file.signals)
        latest.push_back(signal.initialValue);
    BinaryFile stored(file.path);
    std::string bytes;
    std::vector<std::int32_t> samples;
    for (Index frame = 0; frame < frames; frame += framesAtOnce) {
        const Index count = width * std::min(framesAtOnce, frames - frame);
        const Index groups = (count + packing.samples - 1) / packing.samples;
        bytes = stored.read(first.offset + frame * width / packing.samples * packing.bytes,
                            count / packing.samples * packing.bytes +
                                packing.bytesFor[count % packing.samples]);
        bytes.resize(groups * packing.bytes);
        samples.resize(groups * packing.samples);
        unpack(first.format, bytes.data(), samples);
        samples.resize(count);
        if (first.format == 8)
            addUpSteps(file, samples, latest);
        take(samples);
    }
}

/// FLAC keeps each signal's samples together, in blocks that need not end with a frame.
void readFlacFrames(const WfdbFile& file, Index frames, const FrameSink& take) {
    const Index perFrame = file.signals.front().perFrame;
    const Index channels = std::ssize(file.signals);
    Index sample = -file.signals.front().offset;
    std::vector<std::int32_t> waiting;
    Index firstWaiting = 0;
    decodeFlac(file.path, channels, [&](const std::int32_t* const* block, Index length) {
        for (Index index = 0; index < length && sample < frames * perFrame; ++index, ++sample) {
            if (sample < 0)
                continue;
            const Index start = (sample / perFrame - firstWaiting) * channels * perFrame;
            waiting.resize(start + channels * perFrame);
            for (Index channel = 0; channel < channels; ++channel)
                waiting[start + channel * perFrame + sample % perFrame] = block[channel][index];
        }
        const Index whole = std::max<Index>(sample, 0) / perFrame - firstWaiting;
        take({waiting.data(), static_cast<std::size_t>(whole * channels * perFrame)});
        waiting.erase(waiting.begin(), waiting.begin() + whole * channels * perFrame);
        firstWaiting += whole;
    });
    if (firstWaiting < frames)
        throw Error("{}: the file is cut off: it holds {} of {} frames; copy it again",
                    file.path.string(), firstWaiting, frames);
}

} // namespace

Index WfdbFile::samplesPerFrame() const {
    return std::transform_reduce(signals.begin(), signals.end(), Index{0}, std::plus(),
                                 std::mem_fn(&WfdbSignal::perFrame));
}

std::vector<WfdbFile> wfdbFilesOf(const WfdbHeader& header, const Path& folder) {
    std::vector<WfdbFile> files;
    for (auto first = header.specs.begin(); first != header.specs.end();) {
        const auto end = std::find_if(first, header.specs.end(), [&](const WfdbSignal& signal) {
            return signal.file != first->file;
        });
        for (auto other = first; other != end; ++other)
            if (other->format != first->format ||
                (isFlacFormat(first->format) && other->perFrame != first->perFrame))
                throw Error("the signals in '{}' differ in format", first->file);
        if (first->format != 0) // Such signals are not stored.
            files.push_back({folder / first->file, {first, end}});
        first = end;
    }
    return files;
}

Index storedFrames(const WfdbFile& file) {
    const WfdbSignal& first = file.signals.front();
    const Packing packing = packingOf(first.format);
    if (isFlacFormat(first.format))
        return std::max<Index>(flacSampleCount(file.path) - first.offset, 0) / first.perFrame;
    const Index bytes =
        std::max<Index>(static_cast<Index>(BinaryFile(file.path).size()) - first.offset, 0);
    Index inLastGroup = packing.samples - 1;
    while (packing.bytesFor[inLastGroup] > bytes % packing.bytes)
        --inLastGroup;
    return (bytes / packing.bytes * packing.samples + inLastGroup) / file.samplesPerFrame();
}

std::int32_t invalidSampleOf(int format) {
    return std::numeric_limits<std::int32_t>::min() >> (32 - packingOf(format).bits);
}

void readFrames(const WfdbFile& file, Index frames, const FrameSink& take) {
    (isFlacFormat(file.signals.front().format) ? readFlacFrames : readPackedFrames)(file, frames,
                                                                                    take);
}

} // namespace atrialab
