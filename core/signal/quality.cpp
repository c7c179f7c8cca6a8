#include "signal/quality.h"

#include "base/statistics.h"
#include "signal/filters.h"

#include <algorithm>

namespace atrialab {
namespace {

struct Extent {
    double low = 0;
    double high = 0;
    double middle = 0;
    double longestRestS = 0;

    double height() const { return high - low; }
};

/// Stretches of at least two equal samples.
std::vector<Span> constantSpans(const Signal& signal) {
    auto spans = spansWhere(signal.size() - 1, [&](Index i) { return signal[i] == signal[i + 1]; });
    for (Span& span : spans)
        ++span.end;
    return spans;
}

Extent extentOf(const Signal& signal, const Timeline& timeline) {
    Extent extent{quantile(signal, 0), quantile(signal, 1), median(signal)};
    for (const Span span : constantSpans(signal))
        extent.longestRestS = std::max(extent.longestRestS, timeline.secondsIn(span.size()));
    return extent;
}

/// Of the channels that are mapped and move at all.
Extent typicalExtent(const Recording& recording, const std::vector<Extent>& extents) {
    const auto typical = [&](double Extent::*measure) {
        std::vector<double> values;
        for (std::size_t channel = 0; channel < extents.size(); ++channel)
            if (recording.channels[channel].type != SignalType::Surface &&
                extents[channel].height() > 0)
                values.push_back(extents[channel].*measure);
        return median(values);
    };
    return {typical(&Extent::low), typical(&Extent::high), typical(&Extent::middle),
            typical(&Extent::longestRestS)};
}

/// Whether a channel that stays at `level` has hit the end of its amplifier's range.
bool isRail(double level, SignalType type, const Extent& own, const Extent& typical) {
    if (level != own.low && level != own.high)
        return false;
    if (type == SignalType::Potential)
        return own.height() > 1.5 * typical.height() &&
               std::max(typical.low - level, level - typical.high) > 0.25 * typical.height();
    return std::abs(level - typical.middle) > 0.25 * std::max(own.height(), typical.height());
}

std::vector<Exclusion> faultsOf(const Channel& channel, const Timeline& timeline, const Extent& own,
                                const Extent& typical) {
    const Signal& signal = channel.samples;
    if (own.height() == 0 || own.height() < 0.003 * typical.height())
        return {{{0, signal.size()}, Fault::Flat}};

    const Index flatSamples = timeline.samplesIn(std::max(0.25, 2 * typical.longestRestS));
    const Index railSamples = std::max<Index>(4, timeline.samplesIn(0.005));
    const Index recovery = timeline.samplesIn(0.05);
    std::vector<Exclusion> faults;
    for (const Span span : constantSpans(signal)) {
        if (span.size() >= railSamples && isRail(signal[span.first], channel.type, own, typical)) {
            const Span widened{std::max<Index>(0, span.first - recovery),
                               std::min(signal.size(), span.end + recovery)};
            if (!faults.empty() && faults.back().fault == Fault::Saturated &&
                widened.first <= faults.back().samples.end)
                faults.back().samples.end = widened.end;
            else
                faults.push_back({widened, Fault::Saturated});
        } else if (span.size() >= flatSamples) {
            faults.push_back({span, Fault::Flat});
        }
    }
    return faults;
}

} // namespace

std::vector<std::vector<Exclusion>> findSignalFaults(const Recording& recording) {
    std::vector<Extent> extents;
    extents.reserve(recording.channels.size());
    for (const Channel& channel : recording.channels)
        extents.push_back(extentOf(channel.samples, recording.timeline));
    const Extent typical = typicalExtent(recording, extents);

    std::vector<std::vector<Exclusion>> faults(extents.size());
    for (std::size_t index = 0; index < extents.size(); ++index)
        if (const Channel& channel = recording.channels[index]; channel.type != SignalType::Surface)
            faults[index] = faultsOf(channel, recording.timeline, extents[index], typical);
    return faults;
}

SignalType guessSignalType(const Recording& recording) {
    const double rateHz = recording.timeline.rateHz;
    if (rateHz < 300) // Too slow for an electrogram's deflections.
        return SignalType::Potential;
    std::vector<double> sharpShares;
    std::vector<double> steepestRises;
    for (const Channel& channel : recording.channels) {
        for (const Span span : measuredSpans(channel.samples)) {
            if (channel.type == SignalType::Surface || span.size() < std::lround(0.3 * rateHz))
                continue;
            const Signal raw = channel.samples.segment(span.first, span.size());
            const Signal wave = removeMains(highPass(raw, rateHz, 1), rateHz);
            sharpShares.push_back(highPass(wave, rateHz, 30).squaredNorm() / wave.squaredNorm());
            const Signal smooth = lowPass(wave, rateHz, 100);
            const Signal slope = smooth.tail(span.size() - 1) - smooth.head(span.size() - 1);
            steepestRises.push_back(quantile(slope, 0.995) / -quantile(slope, 0.005));
        }
    }
    // A potential's steepest flank rises, a unipolar electrogram's falls, a bipolar one's does
    // either.
    if (median(sharpShares) > 0.15 && quantile(steepestRises, 0.8) > 0.9)
        return SignalType::Bipolar;
    return median(steepestRises) < 0.8 ? SignalType::Unipolar : SignalType::Potential;
}

} // namespace atrialab
