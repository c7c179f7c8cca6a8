#include "bspm/features/feature_vector.h"

#include "base/statistics.h"
#include "bspm/features/envelopes.h"
#include "bspm/features/field_motion.h"
#include "bspm/leads/spectra.h"

#include <map>

namespace atrialab {
namespace {

/// Those of the transform, from the slowest beat to where the atrium has nothing left.
constexpr std::array levelBandsHz{1.9,  2.7,  3.9,  5.5,  7.7,  10.9, 15.5,
                                  21.9, 30.9, 43.8, 61.9, 87.5, 123.7};
constexpr std::array depthBandsHz{6.5, 13.0, 26.0, 43.8, 61.9, 87.5, 123.7};

/// Slower than fibrillation, and about as fast.
constexpr std::array modulationRangesHz{std::pair{0.0, 2.0}, std::pair{2.0, 12.0}};

/// Values by the frequency of their band.
using ByBand = std::map<double, Mean>;

double valueAt(const ByBand& values, double hz) {
    const auto above = std::next(
        values.begin(), std::clamp<Index>(std::distance(values.begin(), values.upper_bound(hz)), 1,
                                          std::ssize(values) - 1));
    const auto below = std::prev(above);
    return std::lerp(
        below->second.value(), above->second.value(),
        std::clamp(std::log(hz / below->first) / std::log(above->first / below->first), 0.0, 1.0));
}

/// The square of the first-order coefficient that noise alone gives; its modulus is Rayleigh's.
double noiseIn(const Scattering::Route& route, double noiseLevel) {
    constexpr double leftByFading = 0.9;
    return leftByFading * pi / 4 * std::sqrt(pi) * route.bandWidth * noiseLevel;
}

/// The deviation of the logarithms of the intervals between beats; zero without any.
double irregularityOf(const std::vector<Index>& beats) {
    if (beats.size() < 3)
        return 0;
    const Eigen::ArrayXd logs = Eigen::ArrayXd::NullaryExpr(
        std::ssize(beats) - 1, [&](Index beat) { return std::log(beats[beat + 1] - beats[beat]); });
    return std::sqrt((logs - logs.mean()).square().mean());
}

/// Order 1: the logarithm of each band's power, less the noise.
void addLevels(std::vector<double>& features, const Signal& means, const AtrialSources& sources) {
    const std::vector<Scattering::Route>& routes = windowScattering().routes();
    ByBand levels;
    for (Index index = 1; routes[index].order == 1; ++index) {
        const double noise = noiseIn(routes[index], sources.noiseLevel);
        const double power =
            std::max({std::pow(means[index] / routes[index].gain, 2) - noise, noise / 8, 1e-9});
        levels[routes[index].band * windowClock.rateHz].add(std::log(power));
    }
    for (const double wantedHz : levelBandsHz) {
        // Beyond the bandwidth, a band's power is taken to fall with the square of its frequency.
        const double hz = sources.withinBandwidth(wantedHz);
        features.push_back(valueAt(levels, hz) - 2 * std::log(wantedHz / hz));
    }
}

/// Order 2 relative to order 1: the logarithm of how deeply each band is modulated.
void addDepths(std::vector<double>& features, const Signal& means, const AtrialSources& sources) {
    const std::vector<Scattering::Route>& routes = windowScattering().routes();
    const auto logOf = [&](Index route) {
        return std::log(means[route] / routes[route].gain + 1e-7F);
    };
    for (const auto& [lowHz, highHz] : modulationRangesHz) {
        ByBand depths;
        for (Index index = 0; index < std::ssize(routes); ++index)
            if (const double hz = routes[index].modulation * windowClock.rateHz;
                hz > lowHz && hz <= highHz)
                depths[routes[index].band * windowClock.rateHz].add(logOf(index) -
                                                                    logOf(routes[index].parent));
        for (const double hz : depthBandsHz)
            features.push_back(valueAt(depths, sources.withinBandwidth(hz)));
    }
}

} // namespace

const Scattering& windowScattering() {
    static const Scattering scattering(windowSamples, 8, 2);
    return scattering;
}

Frames pooledCoefficients(std::span<const Frames> coefficients) {
    Frames power = Frames::Zero(coefficients.front().rows(), coefficients.front().cols());
    for (const Frames& own : coefficients)
        power += own.cwiseAbs2();
    return power.cwiseSqrt();
}

Index featureCount() {
    return spectralFeatureCount() + fieldMotionFeatureCount;
}

Index spectralFeatureCount() {
    return circumstanceCount + std::ssize(levelBandsHz) +
           std::ssize(modulationRangesHz) * std::ssize(depthBandsHz) + envelopeFeatureCount + 2;
}

Eigen::RowVectorXf featuresOf(const AtrialSources& sources, std::span<const Frames> coefficients) {
    constexpr double harmlessNoise = 2e-4; // About that of 64 leads at 25 dB.
    std::vector<double> features{std::log(sources.noiseLevel + harmlessNoise) / 2,
                                 4 * std::log(std::min(sources.bandwidthHz, 140.0)),
                                 2.5 * std::log(std::min<Index>(sources.leadCount, 32)),
                                 sources.noiseLevel > 0 ? 1.0 : 0.0,
                                 sources.cancelledBeats.empty() ? 0.0 : 3.0,
                                 3 * irregularityOf(sources.cancelledBeats)};
    const Signal means = pooledCoefficients(coefficients).rowwise().mean();
    addLevels(features, means, sources);
    addDepths(features, means, sources);
    std::ranges::copy(envelopeFeatures(sources), std::back_inserter(features));
    features.push_back(std::log(fibrillationHz(sources.spectrum)));
    features.push_back(repetitionOf(sources.spectrum));
    std::ranges::copy(fieldMotionFeatures(sources), std::back_inserter(features));
    return Eigen::RowVectorXd::Map(features.data(), std::ssize(features)).cast<float>();
}

} // namespace atrialab
