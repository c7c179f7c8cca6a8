#include "bspm/features.h"

#include "base/statistics.h"
#include "bspm/counted_tasks.h"
#include "bspm/leads/spectra.h"

namespace atrialab {
namespace {

constexpr Index fewestLeads = 3;

/// Multiples of the rate of fibrillation. Waves that stutter through fibrosis raise the high ones.
constexpr std::array harmonics{0.35, 0.6, 1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 15.0};
constexpr Index summaryFeatures = 7;

/// A window on its way through the transform.
struct Scattered {
    Span columns;
    Eigen::ArrayXf noiseSpectrum; ///< Of all its signals together.
    float noiseLevel = 0;
    double rateHz = 0;
    double bandwidthHz = 0;
    bool hadVentricles = false;
};

/// The second-order routes that become features: those of every other band from 5 to 50 Hz.
const std::vector<Index>& modulationRoutes() {
    static const std::vector<Index> chosen = [] {
        std::vector<Index> routes;
        for (Index index = 1; index < std::ssize(windowScattering().routes()); ++index) {
            const Scattering::Route& route = windowScattering().routes()[index];
            const double bandHz = route.band * windowClock.rateHz;
            if (route.order == 2 && bandHz > 5 && bandHz < 50 && route.parent % 2 == 1)
                routes.push_back(index);
        }
        return routes;
    }();
    return chosen;
}

/// The square of the first-order coefficient that noise alone gives; its modulus is Rayleigh's.
float noiseIn(const Scattering::Route& route, const Eigen::ArrayXf& spectrum) {
    constexpr double leftByFading = 0.9;
    const Eigen::ArrayXf offsets =
        (Eigen::ArrayXf::LinSpaced(spectrum.size(), 0, 0.5F) - static_cast<float>(route.band)) /
        static_cast<float>(route.bandWidth);
    return static_cast<float>(leftByFading * pi / 4 / spectrumLength) *
           (spectrum * (-offsets.square()).max(-40).exp()).sum();
}

/// By frequency, the logarithm of each band's share of the heart's power.
std::map<double, double> bandLevels(const Signal& means, const Scattered& window) {
    const std::vector<Scattering::Route>& routes = windowScattering().routes();
    std::map<double, double> levels;
    double total = 0;
    for (Index index = 1; routes[index].order == 1; ++index) {
        const double noise = noiseIn(routes[index], window.noiseSpectrum);
        const double power =
            std::max({std::pow(means[index] / routes[index].gain, 2) - noise, noise / 4, 1e-10});
        levels[routes[index].band * windowClock.rateHz] = power;
        total += power;
    }
    for (auto& [hz, level] : levels)
        level = std::log(level / total);
    return levels;
}

/// Between bands. Beyond the bandwidth, power falls with the third power of frequency.
double levelAt(const std::map<double, double>& levels, double wantedHz, double bandwidthHz) {
    const double hz = std::clamp(std::min(wantedHz, bandwidthHz / 1.35), 1.0, 150.0);
    const auto above = levels.upper_bound(hz);
    const auto below = std::prev(above);
    return std::lerp(below->second, above->second,
                     std::log(hz / below->first) / std::log(above->first / below->first)) -
           3 * std::log(wantedHz / hz);
}

Eigen::RowVectorXf featuresOf(std::span<const Frames> coefficients, const Scattered& window) {
    const std::vector<Scattering::Route>& routes = windowScattering().routes();
    const Signal means = pooledCoefficients(coefficients).rowwise().mean();
    const std::map<double, double> levels = bandLevels(means, window);
    const double logRate = std::log(window.rateHz);
    std::vector<double> features{logRate, window.noiseLevel, window.hadVentricles ? 1.0 : 0.0};
    // Trees cut along one feature at a time, so what belongs together is summed for them. A fast
    // rhythm's harmonics are damped more by the width of the upstroke.
    Mean fine;
    for (const double harmonic : harmonics) {
        const double level = levelAt(levels, harmonic * window.rateHz, window.bandwidthHz);
        features.push_back(level + (harmonic > 4 ? logRate : 0));
        fine.add(level, harmonic > 10 ? 1 : 0);
    }
    for (const double weight : {0.8, 1.2, 1.6})
        features.push_back(fine.value() + weight * logRate);
    features.push_back(fine.value() - levelAt(levels, 3 * window.rateHz, window.bandwidthHz));
    // Relative to its band, order 2 is the depth of the modulation.
    const auto logOf = [&](Index route) {
        return std::log(means[route] / routes[route].gain + 1e-7F);
    };
    for (const Index route : modulationRoutes())
        features.push_back(logOf(route) - logOf(routes[route].parent));
    return Eigen::RowVectorXd::Map(features.data(), std::ssize(features)).cast<float>();
}

/// Appends what is to be scattered to `signals`, or says why the leads cannot be classified.
std::optional<Scattered> addSources(const AtrialLeads& atrial, Index componentCount,
                                    Frames& signals, std::string& objection) {
    if (atrial.leads.cols() < fewestLeads) {
        objection = fmt::format("there are fewer than {} good leads", fewestLeads);
        return std::nullopt;
    }
    const Frames leads =
        atrial.leads * (std::sqrt(static_cast<float>(windowSamples)) / atrial.leads.norm());
    // Seen from the skin, the atrium is mostly a dipole, which has three components.
    const PrincipalAxes axes(leads);
    if (const double byChance = 3 / static_cast<double>(leads.cols());
        !(axes.shareOf(3) > std::lerp(byChance, 1.0, 0.3) - 1e-3)) {
        objection = "the leads have too little in common, as in noise";
        return std::nullopt;
    }
    const NoiseFloor noise(leads, axes);
    const Frames sources =
        noise.restored(componentCount == withoutPca ? leads : axes.project(leads, componentCount));
    const Span columns{signals.cols(), signals.cols() + sources.cols()};
    signals.conservativeResize(Eigen::NoChange, columns.end);
    signals.rightCols(sources.cols()) = sources;
    // Among few leads, finding no noise does not mean that there is none.
    const float unseenNoise = leads.cols() < 24 ? -2.0F : -14.0F;
    return Scattered{columns,
                     static_cast<float>(sources.cols()) * noise.restoredSpectrum(),
                     noise.isFound() ? std::log(noise.variance()) : unseenNoise,
                     fibrillationHz(powerSpectrum(sources)),
                     std::min(atrial.bandwidthHz, noise.bandwidthHz()),
                     !atrial.cancelledBeats.empty()};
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
    return summaryFeatures + std::ssize(harmonics) + std::ssize(modulationRoutes());
}

std::vector<WindowDescription> describeWindows(const LeadWindows& windows, Index componentCount,
                                               const Progress& progress) {
    // As many together as fill the transform's vectors.
    const Index together = componentCount == withoutPca
                               ? 1
                               : std::max<Index>(1, ScatteringBatch::mostSignals / componentCount);
    std::vector<WindowDescription> descriptions(windows.count);
    runCounted((windows.count + together - 1) / together, progress, "Scattering", [&](Index batch) {
        Frames signals(windowSamples, 0);
        std::map<Index, Scattered> scattered;
        for (Index window = batch * together;
             window < std::min((batch + 1) * together, windows.count); ++window) {
            const AtrialLeads atrial = windows.at(window);
            WindowDescription& description = descriptions[window];
            description = {.faults = atrial.faults,
                           .cancelledBeats = std::ssize(atrial.cancelledBeats)};
            if (auto added = addSources(atrial, componentCount, signals, description.objection))
                scattered[window] = std::move(*added);
        }
        const std::vector<Frames> coefficients = windowScattering()(signals);
        for (const auto& [window, own] : scattered)
            descriptions[window].features = featuresOf(
                std::span(coefficients).subspan(own.columns.first, own.columns.size()), own);
    });
    return descriptions;
}

Index chooseComponentCount(const LeadWindows& training) {
    constexpr Index mostLookedAt = 100;
    constexpr Index mostComponents = 16;
    const Index count = std::min(mostLookedAt, training.count);
    Frames shares = Frames::Ones(count, mostComponents);
    parallelFor(count, [&](Index row) {
        const Frames leads = training.at(row * training.count / count).leads;
        if (leads.cols() < fewestLeads)
            return;
        const PrincipalAxes axes(leads);
        for (Index components = 1; components <= mostComponents; ++components)
            shares(row, components - 1) = static_cast<float>(axes.shareOf(components));
    });
    return std::min(mostComponents, (shares.colwise().mean().array() < 0.95F).count() + 1);
}

} // namespace atrialab
