#include "ecg/features.h"

#include "base/parallel.h"
#include "signal/filters.h"
#include "signal/fourier.h"

#include <numeric>

// TSFEL (Barandas et al. 2020) defines these. Those that z-scoring makes constant are left out.

namespace atrialab {
namespace {

using FeatureList = std::vector<std::pair<std::string, double>>;
using Series = Eigen::ArrayXd;

/// Interpolated between ranks, as by NumPy.
double percentileOf(Series values, double level) {
    const double place = level * static_cast<double>(values.size() - 1);
    double* const below = values.data() + static_cast<Index>(place);
    double* const end = values.data() + values.size();
    std::nth_element(values.data(), below, end);
    return std::lerp(*below, *std::min_element(below + 1, end), place - std::floor(place));
}

Series changesOf(const Series& values) {
    return values.tail(values.size() - 1) - values.head(values.size() - 1);
}

Series countingUp(Index count) {
    return Series::LinSpaced(count, 0, static_cast<double>(count - 1));
}

Series runningSumOf(Series values) {
    std::partial_sum(values.begin(), values.end(), values.begin());
    return values;
}

double peakCountOf(const Series& values) {
    const Series changes = changesOf(values);
    const Index count = changes.size() - 1;
    return static_cast<double>((changes.head(count) > 0 && changes.tail(count) < 0).count());
}

double slopeOf(const Series& along, const Series& values) {
    const Series centred = along - along.mean();
    return (centred * values).sum() / centred.square().sum();
}

/// Where the running sum first passes a share of the whole.
double placeOfShare(const Series& sums, double share) {
    const auto found = std::lower_bound(sums.begin(), sums.end(), share * sums[sums.size() - 1]);
    return static_cast<double>(found - sums.begin());
}

Series magnitudesOf(const Series& values) {
    return halfSpectrum(values.matrix()).array().abs2().sqrt();
}

double histogramModeOf(const Series& values) {
    constexpr Index binCount = 10;
    const double low = values.minCoeff();
    const double width = (values.maxCoeff() - low) / binCount;
    std::array<int, binCount> counts{};
    for (const double value : values)
        ++counts.at(std::min(binCount - 1, static_cast<Index>((value - low) / (width + 1e-300))));
    const auto fullest = std::max_element(counts.begin(), counts.end()) - counts.begin();
    return low + width * (static_cast<double>(fullest) + 0.5);
}

FeatureList statisticalFeatures(const Series& values) {
    const Series centred = values - values.mean();
    const double variance = centred.square().mean();
    const double middle = percentileOf(values, 0.5);
    const auto count = static_cast<double>(values.size());
    const auto rankAt = [&](double share) {
        return percentileOf(values, (std::floor(share * count) - 1) / (count - 1));
    };
    return {{"calc_max", values.maxCoeff()},
            {"calc_min", values.minCoeff()},
            {"pk_pk_distance", values.maxCoeff() - values.minCoeff()},
            {"calc_median", middle},
            {"ecdf_percentile_20", rankAt(0.2)},
            {"ecdf_percentile_80", rankAt(0.8)},
            {"interq_range", percentileOf(values, 0.75) - percentileOf(values, 0.25)},
            {"hist_mode", histogramModeOf(values)},
            {"mean_abs_deviation", centred.abs().mean()},
            {"median_abs_deviation", percentileOf((values - middle).abs(), 0.5)},
            {"skewness", centred.cube().mean() / std::pow(variance, 1.5)},
            {"kurtosis", centred.square().square().mean() / (variance * variance) - 3}};
}

/// The first lag at which the autocorrelation falls below 1/e.
double decorrelationLagOf(const Series& values) {
    const Series centred = values - values.mean();
    const double threshold = centred.square().mean() / std::numbers::e;
    Index lag = 1;
    while (lag < values.size() / 3 &&
           (centred.head(values.size() - lag) * centred.tail(values.size() - lag)).mean() >=
               threshold)
        ++lag;
    return static_cast<double>(lag);
}

double neighbourhoodPeaksOf(const Series& values) {
    constexpr Index reach = 10;
    double count = 0;
    for (Index sample = reach; sample < values.size() - reach; ++sample)
        if (values[sample] > values.segment<reach>(sample - reach).maxCoeff() &&
            values[sample] > values.segment<reach>(sample + 1).maxCoeff())
            ++count;
    return count;
}

FeatureList temporalFeatures(const Series& values) {
    const Series changes = changesOf(values);
    const Series samples = countingUp(values.size());
    return {
        {"auc", (values.head(changes.size()) + changes / 2).abs().sum() / ecgRateHz},
        {"autocorr", decorrelationLagOf(values)},
        {"calc_centroid", (samples * values.square()).sum() / values.square().sum() / ecgRateHz},
        {"mean_abs_diff", changes.abs().mean()},
        {"mean_diff", changes.mean()},
        {"median_abs_diff", percentileOf(changes.abs(), 0.5)},
        {"median_diff", percentileOf(changes, 0.5)},
        {"positive_turning", peakCountOf(values)},
        {"negative_turning", peakCountOf(-values)},
        {"neighbourhood_peaks", neighbourhoodPeaksOf(values)},
        {"distance", (1 + changes.square()).sqrt().sum()},
        {"slope", slopeOf(samples, values)},
        {"zero_cross", static_cast<double>((changesOf(values.sign()) != 0).count())}};
}

/// The lowest peak of at least 30% of the highest.
double fundamentalBinOf(Series magnitudes) {
    magnitudes[0] = 0;
    const double least = 0.3 * magnitudes.maxCoeff();
    for (Index bin = 1; bin + 1 < magnitudes.size(); ++bin)
        if (magnitudes[bin] >= least &&
            magnitudes[bin] > std::max(magnitudes[bin - 1], magnitudes[bin + 1]))
            return static_cast<double>(bin);
    return 0;
}

FeatureList spectralFeatures(const Series& values) {
    const Series magnitudes = magnitudesOf(values);
    const Index bins = magnitudes.size();
    const double binHz = ecgRateHz / static_cast<double>(values.size());
    const Series hertz = countingUp(bins) * binHz;
    const Series shares = magnitudes / magnitudes.sum();
    const Series sums = runningSumOf(magnitudes);
    const double centroid = (hertz * shares).sum();
    const Series apart = hertz - centroid;
    const double spread = std::sqrt((apart.square() * shares).sum());
    const Series lower = magnitudes.head(bins - 1);
    const Series upper = magnitudes.tail(bins - 1);
    const Series powerShares = upper.square() / upper.square().sum() + 1e-300;
    const Span heartRates{std::lround(0.6 / binHz), std::lround(2.5 / binHz)};
    return {{"fundamental_frequency", binHz * fundamentalBinOf(magnitudes)},
            {"human_range_energy",
             magnitudes.segment(heartRates.first, heartRates.size()).square().sum() /
                 magnitudes.square().sum()},
            {"spectral_roll_on", binHz * placeOfShare(sums, 0.05)},
            {"median_frequency", binHz * placeOfShare(sums, 0.5)},
            {"spectral_roll_off", binHz * placeOfShare(sums, 0.95)},
            {"spectral_centroid", centroid},
            {"spectral_spread", spread},
            {"spectral_skewness", (apart.cube() * shares).sum() / std::pow(spread, 3)},
            {"spectral_kurtosis", (apart.square().square() * shares).sum() / std::pow(spread, 4)},
            {"spectral_slope", slopeOf(hertz, shares)},
            {"spectral_decrease",
             ((upper - magnitudes[0]) / (countingUp(bins - 1) + 1)).sum() / upper.sum()},
            {"spectral_distance", (Series::LinSpaced(bins, 0, sums[bins - 1]) - sums).sum()},
            {"spectral_entropy",
             -(powerShares * powerShares.log()).sum() / std::log(static_cast<double>(bins))},
            {"spectral_variation",
             1 - (lower * upper).sum() / std::sqrt(lower.square().sum() * upper.square().sum())},
            {"spectral_positive_turning", peakCountOf(magnitudes)}};
}

/// From the one-sided periodogram, with a Hann window, of the lead at a variance of one.
FeatureList powerFeatures(const Series& values) {
    const auto count = static_cast<double>(values.size());
    static const Series window =
        0.5 - 0.5 * (countingUp(ecgSampleCount) * 2 * pi / ecgSampleCount).cos();
    const Series centred = values - values.mean();
    Series power = magnitudesOf(centred * window).square() /
                   (centred.square().mean() * ecgRateHz * window.square().sum());
    power.segment(1, power.size() - 2) *= 2;
    const double high = placeOfShare(runningSumOf(power), 0.95);
    const double low =
        static_cast<double>(power.size() - 1) - placeOfShare(runningSumOf(power.reverse()), 0.95);
    return {{"max_power_spectrum", power.maxCoeff()},
            {"power_bandwidth", std::abs(high - low) * ecgRateHz / count}};
}

} // namespace

Frames preprocessedEcg(const Frames& millivolts) {
    return eachLead(millivolts, [](const Signal& lead) -> Signal {
        Eigen::ArrayXf level = lead - movingMean(lead, 50);
        level -= level.mean();
        const float deviation = std::sqrt(level.square().mean());
        return level * (deviation > 1e-6F ? 1 / deviation : 0);
    });
}

FeatureList leadFeatures(const Signal& lead) {
    FeatureList all;
    for (const auto domain :
         {statisticalFeatures, temporalFeatures, spectralFeatures, powerFeatures})
        for (auto& [name, value] : domain(lead.cast<double>()))
            all.emplace_back(std::move(name), std::isfinite(value) ? value : 0);
    return all;
}

Frames ecgFeatures(const std::vector<Ecg>& ecgs) {
    const Index perLead = std::ssize(leadFeatures(Signal::LinSpaced(ecgSampleCount, 0, 1)));
    Frames features(ecgs.size(), ecgLeadCount * perLead);
    parallelFor(features.rows(), [&](Index row) {
        const Frames leads = preprocessedEcg(ecgs[row].millivolts);
        Index column = 0;
        for (Index lead = 0; lead < ecgLeadCount; ++lead)
            for (const auto& [name, value] : leadFeatures(leads.col(lead)))
                features(row, column++) = static_cast<float>(value);
    });
    return features;
}

Frames standardisedBy(const Frames& reference, const Frames& features) {
    Frames standard(features.rows(), features.cols());
    for (Index column = 0; column < features.cols(); ++column) {
        const Series known = reference.col(column).cast<double>();
        const double mean = known.mean();
        const double deviation = std::sqrt((known - mean).square().mean());
        const double scale = deviation > 1e-6 * std::abs(mean) ? 1 / deviation : 0;
        standard.col(column) =
            ((features.col(column).cast<double>().array() - mean) * scale).cast<float>();
    }
    return standard;
}

} // namespace atrialab
