#include "signal/resample.h"

namespace atrialab {
namespace {

/// Calls `add` with each sample near `centre` and its weight, and returns the weights' sum.
template <int Lobes, typename Add>
double weighByLanczos(double centre, double step, const Add& add) {
    constexpr int stepsPerLobe = 1024;
    static const Signal kernel = Signal::NullaryExpr(Lobes * stepsPerLobe + 2, [](Index entry) {
        const double angle = pi * static_cast<double>(entry) / stepsPerLobe;
        return static_cast<float>(
            entry == 0 ? 1 : Lobes * std::sin(angle) * std::sin(angle / Lobes) / (angle * angle));
    });
    const double lobe = std::max(1.0, step);
    double weights = 0;
    for (auto source = static_cast<Index>(std::ceil(centre - Lobes * lobe));
         static_cast<double>(source) < centre + Lobes * lobe; ++source) {
        const double place = std::abs(static_cast<double>(source) - centre) / lobe * stepsPerLobe;
        const auto entry = static_cast<Index>(place);
        const float weight =
            kernel[entry] + static_cast<float>(place - static_cast<double>(entry)) *
                                (kernel[entry + 1] - kernel[entry]);
        add(source, weight);
        weights += weight;
    }
    return weights;
}

template <int Lobes>
Frames resampledByLobes(const Frames& leads, double step, Index count) {
    if (count == leads.rows() && std::abs(step - 1) < 1e-4)
        return leads;
    Frames result = Frames::Zero(count, leads.cols());
    for (Index sample = 0; sample < count; ++sample) {
        const double weights = weighByLanczos<Lobes>(
            step * static_cast<double>(sample), step, [&](Index source, float weight) {
                result.row(sample) +=
                    weight * leads.row(std::clamp<Index>(source, 0, leads.rows() - 1));
            });
        result.row(sample) /= static_cast<float>(weights);
    }
    return result;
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
    const auto held = [&](Index sample) { return std::clamp<Index>(sample, 0, signal.size() - 1); };
    Signal result(count);
    for (Index sample = 0; sample < count; ++sample) {
        const double centre = static_cast<double>(sample) * fromHz / toHz;
        double sum = 0;
        const double weights =
            weighByLanczos<4>(centre, fromHz / toHz, [&](Index source, double weight) {
                sum += weight * whole[held(source)];
            });
        const bool measured = std::isfinite(signal[held(std::lround(centre))]);
        result[sample] = measured ? static_cast<float>(sum / weights) : notMeasured;
    }
    return result;
}

Signal resampled(const Signal& signal, double fromHz, double toHz) {
    return resampled(signal, fromHz, toHz,
                     std::lround(static_cast<double>(signal.size()) * toHz / fromHz));
}

Frames resampledLeads(const Frames& leads, double step, Index count) {
    return resampledByLobes<8>(leads, step, count);
}

Signal sharplyResampled(const Signal& signal, double step, Index count) {
    return resampledByLobes<16>(signal, step, count);
}

} // namespace atrialab
