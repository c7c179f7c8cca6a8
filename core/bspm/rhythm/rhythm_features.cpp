#include "bspm/rhythm/rhythm_features.h"

#include "base/statistics.h"
#include "bspm/features/feature_vector.h"
#include "bspm/leads/components.h"
#include "bspm/rhythm/atrial_activity.h"
#include "ecg/beats/rhythm.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

using Features = std::vector<double>;

void addAll(Features& features, std::initializer_list<double> values) {
    features.insert(features.end(), values);
}

double logRatio(double one, double other) {
    return std::log((one + 1e-12) / (other + 1e-12));
}

/// Nine figures. Sinus rhythm keeps coming back to one interval, even among ectopic beats.
void addIntervalFeatures(Features& features, const std::vector<double>& logIntervals) {
    const Eigen::ArrayXd logs = Eigen::ArrayXd::Map(logIntervals.data(), std::ssize(logIntervals));
    const Index count = logs.size();
    if (count < 2) {
        features.insert(features.end(), 9, -1);
        return;
    }
    const auto changesOver = [&](Index lag) -> Eigen::ArrayXd {
        return (logs.tail(count - lag) - logs.head(count - lag)).abs();
    };
    double leastChange = 1;
    for (Index lag = 1; lag <= 4 && 2 * lag <= count; ++lag)
        leastChange = std::min(leastChange, quantile(changesOver(lag), 0.7));
    const Eigen::ArrayXXd gaps =
        (logs.replicate(1, count) - logs.transpose().replicate(count, 1)).abs();
    const auto others = static_cast<double>(count - 1);
    const Eigen::ArrayXd centred = logs - logs.mean();
    addAll(features,
           {std::sqrt(centred.square().mean()), median((logs - median(logs)).abs().eval()),
            quantile(changesOver(1), 0.25), median(changesOver(1)), leastChange,
            ((gaps < 0.025).cast<double>().colwise().sum().mean() - 1) / others,
            ((gaps < 0.04).cast<double>().colwise().sum().maxCoeff() - 1) / others,
            (centred.tail(count - 1) * centred.head(count - 1)).sum() /
                (centred.square().sum() + 1e-9),
            logs.maxCoeff() - median(logs)});
}

void addTimingFeatures(Features& features, const Beats& beats, Index sampleCount) {
    const std::vector<bool> early = findEarlyBeats(beats);
    std::vector<double> all;
    std::vector<double> betweenUsual;
    for (std::size_t next = 1; next < beats.size(); ++next) {
        all.push_back(std::log(std::max(1.0, beats[next].time - beats[next - 1].time)));
        if (!beats[next].unusual && !beats[next - 1].unusual)
            betweenUsual.push_back(all.back());
    }
    addIntervalFeatures(features, all);
    addIntervalFeatures(features, betweenUsual);
    const auto count = static_cast<double>(beats.size());
    addAll(features, {count, count / static_cast<double>(sampleCount),
                      static_cast<double>(std::ranges::count(beats, true, &Beat::unusual)) / count,
                      static_cast<double>(std::count(early.begin(), early.end(), true)) / count});
}

/// The usual beats' rows from `first` on, each less its mean and its slope.
std::vector<Frames> piecesOfBeats(const Frames& leads, const Beats& beats, Index first,
                                  Index count) {
    const Signal slope = Signal::LinSpaced(count, -1, 1).normalized();
    std::vector<Frames> pieces;
    for (const Beat& beat : beats) {
        const double start = beat.time + static_cast<double>(first);
        if (beat.unusual || start < 0 || start > static_cast<double>(leads.rows() - count))
            continue;
        const Frames piece = centredLeads(rowsFrom(leads, start, count));
        pieces.emplace_back(piece - slope * (slope.transpose() * piece));
    }
    return pieces;
}

/// Five figures: how well each piece matches the mean of the others, and how large that mean is.
void addLikenessFeatures(Features& features, std::vector<Frames> pieces, double qrsSize) {
    if (pieces.size() < 2) {
        features.insert(features.end(), 5, -9);
        return;
    }
    const auto count = static_cast<float>(pieces.size());
    Frames mean = Frames::Zero(pieces[0].rows(), pieces[0].cols());
    for (const Frames& piece : pieces)
        mean += piece / count;
    Frames scatter(pieces.size(), mean.cols());
    for (Index row = 0; row < scatter.rows(); ++row)
        scatter.row(row) = (pieces[row] - mean).colwise().norm();
    // A lead counts by how quiet it is.
    const Signal weights = Signal::NullaryExpr(mean.cols(), [&](Index lead) {
        return static_cast<float>(1 / (median(scatter.col(lead)) + 1e-3 * qrsSize + 1e-9));
    });
    const Frames weighted = mean * weights.asDiagonal();
    std::vector<double> likenesses;
    for (Frames& piece : pieces) {
        piece = piece * weights.asDiagonal();
        const Frames others = count * weighted - piece;
        likenesses.push_back(piece.cwiseProduct(others).sum() /
                             (piece.norm() * others.norm() + 1e-9));
    }
    addAll(features,
           {quantile(likenesses, 0.2), median(likenesses), quantile(likenesses, 0.8),
            logRatio(mean.norm(), qrsSize), logRatio(weighted.colwise().norm().maxCoeff(), 1)});
}

void addWaveFeatures(Features& features, const SurfaceBeats& found, const Frames& atrial,
                     double qrsSize) {
    const Frames smooth =
        filterLeads(atrial, [](const Signal& lead) { return lowPass(lead, ecgRateHz, 18); });
    for (const Span span : {Span{-20, -6}, Span{-26, -10}, Span{-38, -18}})
        addLikenessFeatures(features, piecesOfBeats(smooth, found.beats, span.first, span.size()),
                            qrsSize);
    for (const Span span : {Span{-30, -7}, Span{-8, 9}, Span{10, 40}})
        addLikenessFeatures(
            features, piecesOfBeats(found.leads, found.beats, span.first, span.size()), qrsSize);
}

/// Twelve figures.
void addSpectrumFeatures(Features& features, const Frames& spectra, double qrsSize) {
    constexpr std::array edgesHz{2.0, 3.5, 5.5, 9.0, 14.0, 22.0, 40.0};
    const Signal pooled = pooledSpectrum(spectra);
    for (std::size_t band = 1; band < edgesHz.size(); ++band)
        features.push_back(logRatio(powerBetween(pooled, edgesHz.at(band - 1), edgesHz.at(band)),
                                    powerBetween(pooled, 2, 40)));
    std::vector<double> organisations;
    std::vector<double> amplitudes;
    std::vector<double> contrasts;
    for (const auto lead : spectra.colwise()) {
        const AtrialMeasures own = measuresOf(lead);
        organisations.push_back(own.organisation);
        amplitudes.push_back(own.amplitude);
        contrasts.push_back(logRatio(powerBetween(lead, 4.5, 9),
                                     powerBetween(lead, 2, 3.5) + powerBetween(lead, 14, 22)));
    }
    const AtrialMeasures all = measuresOf(pooled);
    addAll(features, {all.dominantHz,
                      logRatio(powerBetween(pooled, all.dominantHz - 0.15, all.dominantHz + 0.15),
                               powerBetween(pooled, 3, 15)),
                      quantile(organisations, 1), logRatio(median(amplitudes), qrsSize),
                      logRatio(quantile(amplitudes, 0.1), qrsSize), quantile(contrasts, 1)});
}

/// How well the leads match themselves after a flutter's cycle and after a heartbeat's, and when.
void addRepetitionFeatures(Features& features, const Frames& leads) {
    for (const Span lags : {Span{12, 34}, Span{34, 140}}) {
        const Signal matches = Signal::NullaryExpr(lags.size(), [&](Index place) {
            const Index count = leads.rows() - lags.first - place;
            return leads.topRows(count).cwiseProduct(leads.bottomRows(count)).sum() /
                   (leads.topRows(count).norm() * leads.bottomRows(count).norm() + 1e-12F);
        });
        Index best = 0;
        features.push_back(matches.maxCoeff(&best));
        features.push_back(static_cast<double>(best));
    }
}

/// Of the strongest components: order 1 relative to its sum, and order 2 relative to its band.
void addScatteringFeatures(Features& features, const Frames& atrial) {
    constexpr Index length = 384;
    constexpr Index components = 3;
    static const Scattering scattering(length, 6, 2);
    const Frames strongest = PrincipalAxes(atrial).project(atrial, components);
    const Index pieces = std::min<Index>(5, (strongest.rows() + length - 1) / length);
    Frames inputs(length, components * pieces);
    for (Index piece = 0; piece < pieces; ++piece)
        inputs.middleCols(components * piece, components) = strongest.middleRows(
            piece * (strongest.rows() - length) / std::max<Index>(1, pieces - 1), length);
    const Signal means =
        pooledCoefficients(scattering(inputs / (inputs.norm() + 1e-12F))).rowwise().mean();
    std::map<double, Mean> depths;
    for (Index index = 1; index < means.size(); ++index) {
        const Scattering::Route& route = scattering.routes()[index];
        if (route.order == 1)
            features.push_back(logRatio(means[index], 1));
        else
            depths[route.band].add(logRatio(means[index], means[route.parent]));
    }
    for (const auto& [band, depth] : depths)
        features.push_back(depth.value());
}

} // namespace

Eigen::RowVectorXf rhythmFeaturesOf(const SurfaceBeats& found) {
    const Index count = found.leads.rows();
    const Beats cancelled = found.areVentricular ? found.beats : Beats();
    const Signal outside = outsideQrs(cancelled, count);
    const Frames atrial = withoutQrst(found.leads, ecgRateHz, cancelled);
    const auto fast = [](const Signal& lead) { return highPass(lead, ecgRateHz, 2.5); };
    const Frames sharp = filterLeads(found.leads, fast);
    const Frames quiet = outside.asDiagonal() * filterLeads(atrial, fast);
    const Signal sizes = sharp.rowwise().norm();
    const double qrsSize = quantile(sizes, 0.98);

    Features features{
        found.areVentricular ? 1.0 : 0.0, static_cast<double>(found.leads.cols()),
        logRatio(qrsSize, median(sizes)), logRatio(slopesOf(sharp).norm(), sharp.norm()),
        PrincipalAxes(sharp).shareOf(2),  PrincipalAxes(quiet).shareOf(2)};
    addTimingFeatures(features, found.beats, count);
    addWaveFeatures(features, found, atrial, qrsSize);
    const Frames spectra = atrialSpectra(atrial, outside);
    addSpectrumFeatures(features, spectra, qrsSize);

    // Without its P waves too, sinus rhythm leaves nothing.
    Frames rest = atrial;
    Frames pWave = Frames::Zero(24, atrial.cols());
    const std::vector<Frames> pieces = piecesOfBeats(atrial, found.beats, -30, pWave.rows());
    for (const Frames& piece : pieces)
        pWave += piece / static_cast<float>(pieces.size());
    for (const Beat& beat : found.beats)
        if (const Index first = std::lround(std::ceil(beat.time - 30)); !beat.unusual && first >= 0)
            rest.middleRows(first, pWave.rows()) -=
                rowsFrom(pWave, static_cast<double>(first) - beat.time + 30, pWave.rows());
    const Frames restSpectra = atrialSpectra(rest, outside);
    addSpectrumFeatures(features, restSpectra, qrsSize);
    features.push_back(logRatio(powerBetween(restSpectra.rowwise().sum(), 3, 15),
                                powerBetween(spectra.rowwise().sum(), 3, 15)));
    addRepetitionFeatures(features, quiet);
    addRepetitionFeatures(features, sharp);
    addScatteringFeatures(features, quiet);
    return Eigen::RowVectorXd::Map(features.data(), std::ssize(features))
        .cast<float>()
        .unaryExpr([](float value) { return std::isfinite(value) ? value : 0.F; });
}

} // namespace atrialab
