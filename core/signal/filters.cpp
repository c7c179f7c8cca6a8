#include "signal/filters.h"

#include <algorithm>
#include <complex>
#include <numeric>

namespace atrialab {
namespace {

struct FilterSection {
    std::array<double, 3> forward;
    std::array<double, 2> back;

    /// Starts at rest on the first value.
    void run(Eigen::VectorXd& values) const {
        double first = (1 - forward[0]) * values[0];
        double second = (forward[2] - back[1]) * values[0];
        for (double& value : values) {
            const double input = value;
            value = forward[0] * input + first;
            first = forward[1] * input - back[0] * value + second;
            second = forward[2] * input - back[1] * value;
        }
    }
};

/// Pairs of poles, and for an odd order a real one, by the bilinear transform.
std::vector<FilterSection> butterworthSections(int order, double cutoffPerSample) {
    const double warped = std::tan(pi * cutoffPerSample);
    const double square = warped * warped;
    std::vector<FilterSection> sections;
    if (const double share = warped / (1 + warped); order % 2 == 1)
        sections.push_back({{share, share, 0}, {2 * share - 1, 0}});
    for (int pair = order / 2; pair > 0; --pair) {
        const double damping = 2 * std::sin(pi * (2 * pair - 1) / (2 * order)) * warped;
        const double norm = 1 / (1 + damping + square);
        sections.push_back({{square * norm, 2 * square * norm, square * norm},
                            {2 * (square - 1) * norm, (1 - damping + square) * norm}});
    }
    return sections;
}

} // namespace

Signal lowPass(const Signal& signal, double rateHz, double cutoffHz, int order) {
    if (cutoffHz > (order > 2 ? 0.499 : 0.45) * rateHz || signal.size() < 2)
        return signal;
    const Index padding =
        std::min<Index>(signal.size() - 1, std::lround(std::min(order, 4) * rateHz / cutoffHz));
    Eigen::VectorXd padded(signal.size() + 2 * padding);
    padded << signal.segment(1, padding).reverse().cast<double>(), signal.cast<double>(),
        signal.reverse().segment(1, padding).cast<double>();
    const std::vector<FilterSection> sections = butterworthSections(order, cutoffHz / rateHz);
    for (int pass = 0; pass < 2; ++pass) {
        for (const FilterSection& section : sections)
            section.run(padded);
        padded.reverseInPlace();
    }
    return padded.segment(padding, signal.size()).cast<float>();
}

Signal highPass(const Signal& signal, double rateHz, double cutoffHz) {
    return signal - lowPass(signal, rateHz, cutoffHz);
}

Signal movingMean(const Signal& signal, Index reach) {
    const Index count = signal.size();
    Eigen::VectorXd sums(count + 1);
    sums[0] = 0;
    std::inclusive_scan(signal.begin(), signal.end(), sums.begin() + 1, std::plus(), 0.0);
    Signal means(count);
    const Index whole = std::max<Index>(0, count - 2 * reach);
    const Index cut = std::min(reach, count);
    means.segment(cut, whole) =
        ((sums.tail(whole) - sums.head(whole)) / static_cast<double>(2 * reach + 1)).cast<float>();
    for (const Span edge : {Span{0, cut}, Span{cut + whole, count}}) {
        for (Index sample = edge.first; sample < edge.end; ++sample) {
            const Index first = std::max<Index>(0, sample - reach);
            const Index end = std::min(count, sample + reach + 1);
            means[sample] =
                static_cast<float>((sums[end] - sums[first]) / static_cast<double>(end - first));
        }
    }
    return means;
}

Signal removeMains(const Signal& signal, double rateHz) {
    const Index reach = std::lround(0.4 * rateHz);
    Signal cleaned = signal;
    Signal rest = highPass(signal, rateHz, 10);
    for (const double humHz : mainsTonesHz) {
        if (humHz > 0.45 * rateHz)
            break;
        Eigen::ArrayXcf carrier(signal.size());
        const std::complex<double> turn = std::polar(1.0, 2 * pi * humHz / rateHz);
        std::complex<double> angle = 1;
        for (auto& sample : carrier)
            sample = angle *= turn;
        const auto fitted = [&](const Eigen::ArrayXf& wave) -> Signal {
            return 2 * wave * movingMean(movingMean(rest.array() * wave, reach), reach).array();
        };
        const Signal hum = fitted(carrier.real()) + fitted(carrier.imag());
        cleaned -= hum;
        rest -= hum;
    }
    return cleaned;
}

} // namespace atrialab
