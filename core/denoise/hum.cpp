#include "denoise/hum.h"

#include "base/statistics.h"
#include "denoise/window.h"
#include "signal/filters.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

constexpr Index trendReach = 10;

Signal withoutTrend(const Signal& signal) {
    return signal - movingMean(signal, trendReach);
}

/// A cosine and a sine for each tone.
struct HumWaves {
    HumWaves()
        : plain(windowMs, 2 * std::ssize(mainsTonesHz)), detrended(plain.rows(), plain.cols()) {
        for (Index wave = 0; wave < plain.cols(); ++wave) {
            const double step = 2 * pi * mainsTonesHz[wave / 2] / mapRateHz;
            for (Index sample = 0; sample < windowMs; ++sample)
                plain(sample, wave) = static_cast<float>(
                    std::cos(step * static_cast<double>(sample) + (wave % 2 == 0 ? 0 : pi / 2)));
            detrended.col(wave) = withoutTrend(plain.col(wave));
        }
    }

    Eigen::MatrixXf plain;
    Eigen::MatrixXf detrended;
};

} // namespace

Signal humIn(const Signal& window) {
    static const HumWaves waves;
    const Signal whole = bridged(window);
    const float height = heightOf(whole);
    const Eigen::Array<bool, Eigen::Dynamic, 1> usable =
        movingMean(window.array().isNaN().cast<float>(), trendReach).array() < 0.1F;
    if (!(height > 0) || usable.count() < 60)
        return Signal::Zero(windowMs);

    const Signal target = withoutTrend(whole) / height;
    const Index waveCount = waves.plain.cols();
    Signal sizes = Signal::Zero(waveCount);
    Eigen::MatrixXf information = Eigen::MatrixXf::Zero(waveCount, waveCount);
    for (int round = 0; round < 3; ++round) {
        const Signal unrest = movingMean((target - waves.detrended * sizes).cwiseAbs2(), 8);
        const Signal usableUnrest = usable.select(unrest, notMeasured);
        const auto usual = static_cast<float>(median(usableUnrest) + 1e-8);
        const Signal weights = usable.select((unrest.array() + usual).inverse(), 0);
        const Eigen::MatrixXf weighted = weights.asDiagonal() * waves.detrended;
        // Only the half that the solver reads.
        for (Index wave = 0; wave < waveCount; ++wave)
            for (Index other = wave; other < waveCount; ++other)
                information(other, wave) = weighted.col(wave).dot(waves.detrended.col(other));
        sizes = information.llt().solve(weighted.transpose() * target);
    }
    for (Index wave = 0; wave < waveCount; wave += 2) {
        const float chance = 3 / information(wave, wave);
        sizes.segment(wave, 2) *=
            1 - chance / std::max(chance, sizes.segment(wave, 2).squaredNorm());
    }
    return sizes.allFinite() ? Signal(height * (waves.plain * sizes)) : Signal::Zero(windowMs);
}

} // namespace atrialab
