#include "signal/cycle.h"

#include "signal/filters.h"
#include "signal/fourier.h"

#include <algorithm>
#include <bit>

namespace atrialab {
namespace {

constexpr double slowestCycleHz = 0.6;

/// Each stretch weighs by its length, whatever its amplitude. Long lags overlap less and so count
/// less, which favours one cycle over two.
Eigen::VectorXd pooledAutocorrelation(const std::vector<Signal>& stretches, double rateHz,
                                      Index lagCount) {
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(lagCount);
    for (const Signal& stretch : stretches) {
        Signal wave = highPass(stretch.array() - stretch[0], rateHz, slowestCycleHz);
        wave.array() -= wave.mean();
        wave.stableNormalize();
        for (Index lag = 0; lag < std::min(lagCount, wave.size()); ++lag) {
            const Index overlap = wave.size() - lag;
            sums[lag] +=
                static_cast<double>(wave.size()) * wave.head(overlap).dot(wave.tail(overlap));
        }
    }
    return sums;
}

/// The lag near one cycle at which the signal's start best repeats.
Index leadingPeriod(const Signal& signal, double cycleSamples) {
    const Index length = std::lround(cycleSamples / 2);
    Index best = std::clamp<Index>(std::lround(cycleSamples), 1, signal.size());
    float bestMismatch = std::numeric_limits<float>::infinity();
    for (Index lag = std::lround(0.7 * cycleSamples);
         lag <= std::lround(1.4 * cycleSamples) && lag + length <= signal.size(); ++lag) {
        // Near-ties, as between two stretches at rest, go to the usual cycle length.
        const auto unusual = static_cast<float>(std::abs(static_cast<double>(lag) - cycleSamples));
        const float mismatch =
            (signal.head(length) - signal.segment(lag, length)).norm() + 1e-4F * unusual;
        if (mismatch < bestMismatch) {
            bestMismatch = mismatch;
            best = lag;
        }
    }
    return std::max<Index>(best, 1);
}

/// What would come before the signal if its first cycle had been repeating, fading to zero.
Signal leadIn(const Signal& signal, double cycleSamples, Index length) {
    const Index period = leadingPeriod(signal, cycleSamples);
    Signal before(length);
    for (Index back = 1; back <= length; ++back) {
        const double fade =
            std::cos(pi / 2 * static_cast<double>(back) / static_cast<double>(length));
        before[length - back] =
            static_cast<float>(fade) * signal[(period - back % period) % period];
    }
    return before;
}

} // namespace

std::optional<double> dominantCycleHz(const std::vector<Signal>& stretches, double rateHz) {
    return dominantCycleHz(stretches, rateHz, fastestHumanCycleHz);
}

std::optional<double> dominantCycleHz(const std::vector<Signal>& stretches, double rateHz,
                                      double fastestHz) {
    const Index lagCount = std::lround(rateHz / slowestCycleHz) + 2;
    const Eigen::VectorXd correlation = pooledAutocorrelation(stretches, rateHz, lagCount);

    std::vector<Index> peaks;
    double highest = 0;
    bool crossedZero = false;
    for (Index lag = 1; lag + 1 < lagCount; ++lag) {
        crossedZero = crossedZero || correlation[lag] < 0;
        if (crossedZero && static_cast<double>(lag) >= rateHz / fastestHz &&
            correlation[lag] > std::max({0.0, correlation[lag - 1], correlation[lag + 1]})) {
            peaks.push_back(lag);
            highest = std::max(highest, correlation[lag]);
        }
    }
    for (const Index lag : peaks) {
        if (correlation[lag] < 0.5 * highest)
            continue;
        const double before = correlation[lag - 1];
        const double after = correlation[lag + 1];
        const double shift = 0.5 * (before - after) / (before - 2 * correlation[lag] + after);
        return rateHz / (static_cast<double>(lag) + shift);
    }
    return std::nullopt;
}

Eigen::VectorXcf analyticSignal(const Signal& signal, double cyclesPerSample) {
    const double cycleSamples = 1 / cyclesPerSample;
    const Index padding = std::lround(4 * cycleSamples);
    const auto size = static_cast<Index>(std::bit_ceil<std::size_t>(signal.size() + 2 * padding));
    const Signal centred = signal.array() - static_cast<float>(signal.cast<double>().mean());
    const Signal unit = centred.stableNormalized();
    Signal padded(signal.size() + 2 * padding);
    padded << leadIn(unit, cycleSamples, padding), unit,
        leadIn(unit.reverse(), cycleSamples, padding).reverse();

    Eigen::VectorXcf spectrum = Eigen::VectorXcf::Zero(size);
    spectrum.head(size / 2) = halfSpectrum(padded, size).head(size / 2);
    for (Index bin = 0; bin < size / 2; ++bin) {
        const double harmonic = static_cast<double>(bin) / static_cast<double>(size) * cycleSamples;
        const double low = std::pow(3 * harmonic, 4);
        spectrum[bin] *= static_cast<float>(2 * low / (1 + low) / (1 + std::pow(harmonic / 3, 8)));
    }
    return signalOfSpectrum(spectrum).segment(padding, signal.size()) * centred.stableNorm();
}

PhasorFit::PhasorFit(double cyclesPerSample)
    : cyclesPerSample_(cyclesPerSample), reach_(std::lround(0.9 / cyclesPerSample)) {}

Eigen::RowVectorXcf PhasorFit::tapsFor(Index width, Index centre) const {
    // Off centre, the taper widens so that it still spans more than a cycle.
    const Index far = std::max({reach_, centre, width - 1 - centre}) + 1;
    const Index halfWidth = reach_ + 1 + (far - reach_ - 1) / 2;
    Eigen::Matrix3Xd basis(3, width);
    Eigen::VectorXd weights(width);
    for (Index sample = 0; sample < width; ++sample) {
        const auto offset = static_cast<double>(sample - centre);
        const double angle = 2 * pi * cyclesPerSample_ * offset;
        basis.col(sample) << std::cos(angle), -std::sin(angle), 1;
        weights[sample] =
            1 + std::cos(pi * std::min(1.0, std::abs(offset) / static_cast<double>(halfWidth)));
    }
    const Eigen::Matrix3Xd weighted = basis * weights.asDiagonal();
    const Eigen::Matrix3d normal =
        weighted * basis.transpose() + 1e-3 * Eigen::Matrix3d::Identity();
    const Eigen::Matrix3Xf fit = (normal.inverse() * weighted).cast<float>();
    return fit.row(0) + std::complex<float>(0, 1) * fit.row(1);
}

Eigen::VectorXcf PhasorFit::operator()(const Signal& signal) {
    const Index width = std::min(2 * reach_ + 1, signal.size());
    std::vector<Eigen::RowVectorXcf>& taps = tapsByWidth_[width];
    while (std::ssize(taps) < width)
        taps.push_back(tapsFor(width, std::ssize(taps)));

    Eigen::VectorXcf phasors(signal.size());
    for (Index sample = 0; sample < signal.size(); ++sample) {
        const Index first = std::clamp<Index>(sample - reach_, 0, signal.size() - width);
        phasors[sample] = taps[sample - first] * signal.segment(first, width);
    }
    return phasors;
}

} // namespace atrialab
