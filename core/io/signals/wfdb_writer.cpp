#include "io/signals/wfdb.h"

#include "base/version.h"
#include "io/binary.h"
#include "io/origin_note.h"
#include "io/signals/signal_range.h"
#include "io/signals/wfdb_annotations.h"
#include "io/text.h"
#include "io/text/encoding.h"

#include <zlib.h>

namespace atrialab {
namespace {

constexpr double largest16 = 32767;

/// A stored sample is `gain` times the value, plus `baseline`.
struct Calibration {
    double gain = 1;
    double baseline = 0;

    double stored(float value) const { return std::round(value * gain) + baseline; }
};

/// The step between the levels of a converter, if the signal came from one.
double likelyStep(const Signal& signal) {
    constexpr Index enough = 50'000;
    std::vector<double> levels{0};
    for (Index sample = 0; sample < signal.size(); sample += signal.size() / enough + 1)
        if (std::isfinite(signal[sample]))
            levels.push_back(std::abs(signal[sample]));
    std::ranges::sort(levels);
    double step = levels.back() > 0 ? levels.back() : 1;
    for (std::size_t next = 1; next < levels.size(); ++next)
        if (levels[next] > levels[next - 1])
            step = std::min(step, levels[next] - levels[next - 1]);
    // Each higher level divides the rounding error by more steps.
    for (const double level : levels)
        if (level > 0)
            step = level / std::round(level / step);
    return step;
}

std::optional<Calibration> losslessIn16Bits(const Signal& signal) {
    const double gain = parseNumber(fmt::format("{:.7g}", 1 / likelyStep(signal))).value_or(1);
    const auto [low, high] = rangeOf(signal);
    const bool fits = std::max(-low, high) * gain < largest16 + 0.5;
    const Calibration calibration{gain, fits ? 0 : -std::round((low + high) / 2 * gain)};
    const bool lossless =
        std::abs(calibration.baseline) < 1e9 && std::ranges::all_of(signal, [&](float value) {
            return !std::isfinite(value) ||
                   (std::abs(calibration.stored(value)) <= largest16 &&
                    std::abs(std::round(value * gain) / gain - value) <= 5e-7 * std::abs(value));
        });
    return lossless ? std::optional(calibration) : std::nullopt;
}

/// A power of two, so that scaling rounds nothing.
Calibration finestIn32Bits(const Signal& signal) {
    const auto [low, high] = rangeOf(signal);
    const double height = std::max(-low, high);
    return {height > 0 ? std::ldexp(1, std::min(29 - std::ilogb(height), 49)) : 1};
}

/// The format, and each channel's calibration.
std::pair<int, std::vector<Calibration>> chooseStorage(const Recording& recording,
                                                       std::optional<double> gain) {
    std::vector<Calibration> calibrations;
    for (const Channel& channel : recording.channels) {
        const auto [low, high] = rangeOf(channel.samples);
        if (gain && std::max(-low, high) * *gain > largest16)
            throw Error("'{}' reaches {} {}, more than format 16 holds at a gain of {}",
                        channel.name, std::max(-low, high), channel.unit, *gain);
        const auto calibration = gain ? Calibration{*gain} : losslessIn16Bits(channel.samples);
        if (!calibration) {
            calibrations.clear();
            for (const Channel& each : recording.channels)
                calibrations.push_back(finestIn32Bits(each.samples));
            return {32, calibrations};
        }
        calibrations.push_back(*calibration);
    }
    return {16, calibrations};
}

bool suitsWfdbName(char letter) {
    return (letter > 0 && std::isalnum(letter) != 0) || letter == '_' || letter == '-';
}

/// Other programs accept few characters here. The checksum keeps different names different.
std::string wfdbRecordName(const Path& path) {
    const std::string stem = path.stem().string();
    std::string name = stem;
    std::ranges::replace_if(name, std::not_fn(suitsWfdbName), '_');
    return name == stem
               ? name
               : fmt::format("{}_{:x}", name,
                             crc32_z(0, reinterpret_cast<const Bytef*>(stem.data()), stem.size()));
}

std::string wfdbUnit(const std::string& unit) {
    std::string plain = inAscii(unit);
    std::erase_if(plain, [](char letter) {
        return !suitsWfdbName(letter) && letter != '/' && letter != '%';
    });
    return plain.empty() ? "au" : plain;
}

std::string onOneLine(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    return text;
}

std::string wfdbComments(const Recording& recording) {
    std::string text =
        fmt::format("# AtriaLab {}\n# {}\n", programVersion(), originNote(recording.origin));
    if (recording.timeline.startS != 0)
        text += fmt::format("# start_s: {}\n", recording.timeline.startS);
    for (const auto& [key, value] : recording.provenance)
        text += onOneLine(fmt::format("# {}: {}", key, value)) + "\n";
    return text;
}

} // namespace

std::vector<Path> wfdbOutputsOf(const Path& path) {
    return {path, path.parent_path() / (wfdbRecordName(path) + ".dat"),
            Path(path).replace_extension("atr")};
}

void writeWfdb(const Path& path, const Recording& recording, std::optional<double> gain) {
    const auto storage = withFileContext(path, [&] { return chooseStorage(recording, gain); });
    const int format = storage.first;
    const std::vector<Path> files = wfdbOutputsOf(path);
    const auto stored = [&](std::size_t channel, Index sample) {
        const float value = recording.channels[channel].samples[sample];
        return std::isfinite(value)
                   ? static_cast<std::int32_t>(storage.second[channel].stored(value))
                   : std::numeric_limits<std::int32_t>::min() >> (32 - format);
    };
    std::vector<std::uint32_t> sums(recording.channels.size());
    writePieces(files[1], [&](const ByteSink& write) {
        std::string frame;
        for (Index sample = 0; sample < recording.sampleCount(); ++sample) {
            frame.clear();
            for (std::size_t channel = 0; channel < sums.size(); ++channel) {
                const std::int32_t value = stored(channel, sample);
                sums[channel] += value;
                for (int bit = 0; bit < format; bit += 16)
                    appendInt16(frame, value >> bit);
            }
            write(frame);
        }
    });
    // Annotations of an earlier record of this name must not pass for this one's.
    if (!recording.events.empty() || std::filesystem::exists(files[2]))
        writeWfdbAnnotations(files[2], recording);

    std::string header = fmt::format("{} {} {} {}\n", files[1].stem().string(), sums.size(),
                                     recording.timeline.rateHz, recording.sampleCount());
    for (std::size_t index = 0; index < sums.size(); ++index) {
        const Channel& channel = recording.channels[index];
        header += fmt::format("{0} {1} {2}({3})/{4} {1} 0 {5} {6} 0 {7}\n",
                              files[1].filename().string(), format, storage.second[index].gain,
                              std::lround(storage.second[index].baseline), wfdbUnit(channel.unit),
                              stored(index, 0), static_cast<std::int16_t>(sums[index]),
                              onOneLine(channel.name));
    }
    writeText(path, header + wfdbComments(recording));
}

} // namespace atrialab
