#include "signal/resample.h"

namespace atrialab {
namespace {

constexpr int lanczosLobes = 4;
constexpr int stepsPerLobe = 1024;

const Signal& lanczosTable() {
    static const Signal table =
        Signal::NullaryExpr(lanczosLobes * stepsPerLobe + 1, [](Index step) {
            const double angle = pi * static_cast<double>(step) / stepsPerLobe;
            return static_cast<float>(step == 0
                                          ? 1
                                          : lanczosLobes * std::sin(angle) *
                                                std::sin(angle / lanczosLobes) / (angle * angle));
        });
    return table;
}

} // namespace

Signal bridged(Signal signal) {
    const std::vector<Span> spans = measuredSpans(signal);
    if (spans.empty())
        return Signal::Zero(signal.size());
    constexpr Index mostAveraged = 6;
    const auto startOf = [&](Span span) {
        return signal.segment(span.first, std::min(mostAveraged, span.size())).mean();
    };
    const auto endOf = [&](Span span) {
        return signal.head(span.end).tail(std::min(mostAveraged, span.size())).mean();
    };
    signal.head(spans.front().first).fill(startOf(spans.front()));
    signal.tail(signal.size() - spans.back().end).fill(endOf(spans.back()));
    for (std::size_t next = 1; next < spans.size(); ++next) {
        const Span gap{spans[next - 1].end, spans[next].first};
        signal.segment(gap.first, gap.size()) =
            Signal::LinSpaced(gap.size() + 2, endOf(spans[next - 1]), startOf(spans[next]))
                .segment(1, gap.size());
    }
    return signal;
}

Signal resampled(const Signal& signal, double fromHz, double toHz, Index count) {
    if (fromHz == toHz && count == signal.size())
        return signal;
    const Signal whole = bridged(signal);
    const Signal& kernel = lanczosTable();
    const double lobe = std::max(1.0, fromHz / toHz);
    const auto held = [&](Index sample) { return std::clamp<Index>(sample, 0, signal.size() - 1); };
    Signal result(count);
    for (Index sample = 0; sample < count; ++sample) {
        const double centre = static_cast<double>(sample) * fromHz / toHz;
        double sum = 0;
        double weights = 0;
        for (auto source = static_cast<Index>(std::ceil(centre - lanczosLobes * lobe));
             static_cast<double>(source) < centre + lanczosLobes * lobe; ++source) {
            const double lobesAway = std::abs(static_cast<double>(source) - centre) / lobe;
            const double weight = kernel[static_cast<Index>(lobesAway * stepsPerLobe)];
            sum += weight * whole[held(source)];
            weights += weight;
        }
        const bool measured = std::isfinite(signal[held(std::lround(centre))]);
        result[sample] = measured ? static_cast<float>(sum / weights) : notMeasured;
    }
    return result;
}

Signal resampled(const Signal& signal, double fromHz, double toHz) {
    return resampled(signal, fromHz, toHz,
                     std::lround(static_cast<double>(signal.size()) * toHz / fromHz));
}

} // namespace atrialab
