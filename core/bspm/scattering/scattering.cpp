#include "bspm/scattering/scattering.h"

#include "base/error.h"
#include "base/parallel.h"

#include <unsupported/Eigen/FFT>

#include <bit>
#include <map>

namespace atrialab {
namespace {

/// A bell in the spectrum, in cycles per sample.
struct Bell {
    double centre = 0;
    double width = 0;

    /// How often its output can be halved in rate.
    int halvings() const {
        return static_cast<int>(std::floor(-std::log2(std::min(centre + 5 * width, 0.5)))) - 1;
    }

    Eigen::ArrayXd sampled(Index binCount) const {
        const Eigen::ArrayXd frequencies =
            Eigen::ArrayXd::LinSpaced(binCount, 0, 1 - 1 / static_cast<double>(binCount));
        Eigen::ArrayXd heights = Eigen::ArrayXd::Zero(binCount);
        for (const double alias : {-1, 0, 1})
            heights += (-0.5 * ((frequencies + alias - centre) / width).square()).max(-80).exp();
        return heights;
    }
};

/// Neighbours cross at half power. Once they are as narrow as `narrowest`, they are evenly spaced.
std::vector<Bell> bellsOfBank(int perOctave, double narrowest) {
    const double step = std::exp2(1.0 / perOctave);
    const double highest = std::max(1 / (1 + step * step * step), 0.35);
    std::vector<Bell> bells{
        {highest, highest * (step - 1) / (step + 1) / std::sqrt(std::numbers::ln2)}};
    while (bells.back().width > narrowest * step)
        bells.push_back({bells.back().centre / step, bells.back().width / step});
    const double elbow = bells.back().centre;
    for (int left = perOctave - 1; left > 0; --left)
        bells.push_back({elbow * left / perOctave, narrowest});
    return bells;
}

Eigen::VectorXcd impulseResponse(const Eigen::ArrayXd& spectrum) {
    thread_local Eigen::FFT<double> transform;
    const Eigen::VectorXcd bins = spectrum.cast<std::complex<double>>();
    Eigen::VectorXcd response;
    transform.inv(response, bins);
    return response;
}

/// With a mean of zero, and moduli that sum to one in time.
Eigen::ArrayXd morletSpectrum(const Bell& bell, Index binCount) {
    const Eigen::ArrayXd carrier = bell.sampled(binCount);
    const Eigen::ArrayXd offset = Bell{0, bell.width}.sampled(binCount);
    const Eigen::ArrayXd spectrum = carrier - carrier[0] / offset[0] * offset;
    return spectrum / impulseResponse(spectrum).cwiseAbs2().cwiseSqrt().sum();
}

/// The wavelet for an input at `level`.
ScatteringPlan::Wavelet waveletAt(const Eigen::ArrayXd& spectrum, int level, int outputLevel) {
    const Index count = spectrum.size() >> level;
    const Eigen::ArrayXd folded = spectrum.reshaped(count, Index{1} << level).rowwise().mean();
    const double negligible = 1e-7 * folded.maxCoeff();
    ScatteringPlan::Wavelet wavelet{.level = outputLevel};
    for (int place = 0; place < count; ++place) {
        Index bin = 0;
        for (Index bit = 1; bit < count; bit *= 2)
            bin = 2 * bin + ((place & bit) != 0 ? 1 : 0);
        if (std::abs(folded[bin]) > negligible)
            wavelet.taps.push_back(
                {place, static_cast<float>(folded[bin] / static_cast<double>(count))});
    }
    return wavelet;
}

ScatteringPlan planWithoutWavelets(Index length, int octaves, double averageWidth) {
    const double deviation = 1 / (2 * pi * averageWidth); // Of the average, in samples.
    const Index reach = std::min(length / 2, std::lround(3.09 * deviation) + 1);
    ScatteringPlan plan{.length = length, .octaves = octaves};
    plan.paddedLength = static_cast<Index>(std::min(std::bit_ceil<std::size_t>(length + 6 * reach),
                                                    std::bit_floor<std::size_t>(3 * length - 2)));
    plan.padding = (plan.paddedLength - length) / 2;
    const auto frameFrom = [&](Index sample) { return ((sample - 1) >> octaves) + 1; };
    plan.firstFrame = frameFrom(plan.padding);
    plan.frameCount = frameFrom(plan.padding + length) - plan.firstFrame;
    for (Index k = 0; k < plan.paddedLength; ++k)
        plan.twiddles.emplace_back(std::polar(1.0, -2 * pi * static_cast<double>(k) /
                                                       static_cast<double>(plan.paddedLength)));

    const Eigen::VectorXd average =
        impulseResponse(Bell{0, averageWidth}.sampled(plan.paddedLength)).real();
    for (int level = 0; level <= octaves; ++level) {
        const Index half = std::min(plan.paddedLength / 2, std::lround(6 * deviation)) >> level;
        std::vector<float>& weights = plan.averages.emplace_back();
        for (Index offset = -half; offset < half; ++offset)
            weights.push_back(static_cast<float>(average[std::abs(offset) << level]));
    }
    return plan;
}

} // namespace

Scattering::Scattering(Index length, int octaves, int bandsPerOctave) {
    if (octaves < 2 || octaves > 20 || length < Index{2} << octaves || bandsPerOctave < 1 ||
        bandsPerOctave > 1 << octaves)
        throw Error("{} samples cannot be scattered into {} octaves of {} bands", length, octaves,
                    bandsPerOctave);
    const double narrowest = std::ldexp(0.1, -octaves);
    plan_ = planWithoutWavelets(length, octaves, narrowest);
    const auto levelOf = [&](const Bell& bell) { return std::min(bell.halvings(), octaves); };

    const std::vector<Bell> bands = bellsOfBank(bandsPerOctave, narrowest);
    routes_.emplace_back();
    for (const Bell& band : bands) {
        plan_.bands.push_back(
            {waveletAt(morletSpectrum(band, plan_.paddedLength), 0, levelOf(band))});
        routes_.push_back({1, band.centre, band.width, 0, 0, std::ldexp(1.0F, -levelOf(band))});
    }
    const std::vector<Bell> modulations = bellsOfBank(1, narrowest);
    std::map<std::pair<int, double>, std::size_t> known; // By the input's level and the frequency.
    for (Index index = 0; index < std::ssize(bands); ++index) {
        ScatteringPlan::Band& band = plan_.bands[index];
        const int level = band.wavelet.level;
        band.firstModulationRoute = routes_.size();
        for (const Bell& bell : modulations) {
            // An envelope has next to nothing that is as fast as its band.
            if (bell.halvings() <= bands[index].halvings())
                continue;
            const auto [entry, isNew] =
                known.try_emplace({level, bell.centre}, plan_.modulations.size());
            if (isNew)
                plan_.modulations.push_back(
                    waveletAt(morletSpectrum(bell, plan_.paddedLength), level, levelOf(bell)));
            band.modulations.push_back(entry->second);
            routes_.push_back({2, bands[index].centre, bands[index].width, bell.centre, index + 1,
                               std::ldexp(1.0F, -level - levelOf(bell))});
        }
    }
}

std::vector<Frames> Scattering::operator()(const Frames& inputs) const {
    if (inputs.rows() != plan_.length)
        throw Error("the scattering transform takes {} samples, not {}", plan_.length,
                    inputs.rows());
    constexpr Index most = ScatteringBatch::mostSignals;
    std::vector<Frames> coefficients(inputs.cols());
    parallelFor((inputs.cols() + most - 1) / most, [&](Index number) {
        ScatteringBatch batch{inputs.data() + number * most, inputs.cols()};
        for (Index signal = number * most; signal < std::min((number + 1) * most, inputs.cols());
             ++signal) {
            coefficients[signal].resize(std::ssize(routes_), plan_.frameCount);
            batch.coefficients.push_back(coefficients[signal].data());
        }
        scatter(plan_, batch);
    });
    return coefficients;
}

} // namespace atrialab
