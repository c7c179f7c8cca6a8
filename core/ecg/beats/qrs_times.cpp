#include "ecg/beats/qrs_times.h"

#include "base/statistics.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

constexpr Index refractorySamples = 22;
constexpr Index edgeMargin = 6;

/// A band's power in all leads together. A noisy lead counts little, and no lead more than 1.
Signal bandEnergy(const Frames& leads, double fromHz, double toHz) {
    Signal energy = Signal::Zero(leads.rows());
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const Signal band = highPass(lowPass(leads.col(lead), ecgRateHz, toHz), ecgRateHz, fromHz);
        const Eigen::ArrayXf power = movingMean(band.array().square(), 3);
        const auto usual =
            static_cast<float>(2 * quantile(power, 0.96) + 20 * median(power) + 1e-4);
        energy.array() += power / (power + usual);
    }
    return movingMean(energy, 2);
}

/// Steep complexes, and less steep ones that are large, as ventricular beats are.
BeatTimes roughQrsTimes(const Frames& leads) {
    constexpr double tWaveEnd = 42;
    const Signal steep = bandEnergy(leads, 7, 25);
    const Signal large = bandEnergy(leads, 3, 15);
    const double usualSteep = quantile(steep, 0.975);
    const double usualLarge = quantile(large, 0.975);
    BeatTimes times;
    for (Index sample = edgeMargin; sample < steep.size() - edgeMargin; ++sample) {
        const Index first = std::max<Index>(0, sample - refractorySamples);
        const Index end = std::min(steep.size(), sample + refractorySamples + 1);
        if (steep[sample] <= 0.12 * usualSteep ||
            steep[sample] < steep.segment(first, end - first).maxCoeff())
            continue;
        const bool mayBeTWave = !times.empty() &&
                                static_cast<double>(sample) - times.back() < tWaveEnd &&
                                steep[sample] < 0.45 * steep[std::lround(times.back())];
        const bool isLarge =
            large.segment(sample - edgeMargin, 2 * edgeMargin + 1).maxCoeff() > 0.6 * usualLarge;
        if (mayBeTWave || (steep[sample] < 0.3 * usualSteep && !isLarge))
            continue;
        const Signal around = steep.segment(sample - edgeMargin, 2 * edgeMargin + 1);
        times.push_back(static_cast<double>(sample) +
                        around.dot(Signal::LinSpaced(around.size(), -edgeMargin, edgeMargin)) /
                            around.sum());
        sample += refractorySamples;
    }
    return times;
}

/// As a share of the larger one, in the median lead, so that an artefact in one lead is no new
/// shape. Both have `slack` spare rows at each end.
double shapeDistance(const Frames& one, const Frames& other, Index slack) {
    const Index count = one.rows() - 2 * slack;
    const Frames middle = one.middleRows(slack, count);
    const Signal misfits = Signal::NullaryExpr(2 * slack + 1, [&](Index first) {
        return (other.middleRows(first, count) - middle).squaredNorm();
    });
    Index best = 0;
    misfits.minCoeff(&best);
    const Frames shifted = other.middleRows(best, count);
    const Signal distances =
        ((shifted - middle).colwise().norm().array() /
         (shifted.colwise().norm().array().max(middle.colwise().norm().array()) + 1e-6F))
            .transpose();
    return median(distances);
}

/// The usual shape is that of the beats which take most of the time: ectopic ones come early.
void markUnusualBeats(const Frames& leads, Beats& beats) {
    constexpr Index slack = 2;
    constexpr Index mostCandidates = 24;
    constexpr double sameShape = 0.55;
    const Frames smooth = eachLead(leads, [](const Signal& lead) {
        return highPass(lowPass(lead, ecgRateHz, 14), ecgRateHz, 1.5);
    });
    std::vector<Frames> shapes;
    shapes.reserve(beats.size());
    for (const Beat& beat : beats)
        shapes.push_back(rowsFrom(smooth, beat.time - qrsReach - slack, 30));
    const Index count = std::ssize(beats);
    double bestMerit = -1;
    for (Index candidate = 0; candidate < count; candidate += 1 + count / mostCandidates) {
        Beats marked = beats;
        double merit = 0;
        for (Index index = 0; index < count; ++index) {
            const double distance = shapeDistance(shapes[candidate], shapes[index], slack);
            marked[index].unusual = distance > sameShape;
            const double wait = index > 0 ? beats[index].time - beats[index - 1].time
                                          : meanInterval(timesOf(beats));
            merit += marked[index].unusual ? 0 : wait * (1 - distance);
        }
        if (merit > bestMerit) {
            bestMerit = merit;
            beats = marked;
        }
    }
}

/// Moves each time to where its QRS best matches their mean, and all to that mean's middle.
void alignQrsTimes(const Frames& sharp, BeatTimes& times) {
    const Signal offsets = Signal::LinSpaced(qrsLength, -qrsReach, qrsReach);
    for (int round = 0; round < 5; ++round) {
        std::vector<Frames> each;
        Frames mean = Frames::Zero(qrsLength, sharp.cols());
        for (const double time : times)
            mean += each.emplace_back(rowsFrom(sharp, time - qrsReach, qrsLength)) /
                    static_cast<float>(times.size());
        const Frames slope = slopesOf(mean);
        const Signal speed = slope.rowwise().norm();
        const double middle = round < 3 ? speed.dot(offsets) / (speed.sum() + 1e-9) : 0;
        for (std::size_t beat = 0; beat < times.size(); ++beat) {
            const double lag =
                (mean - each[beat]).cwiseProduct(slope).sum() / (slope.squaredNorm() + 1e-9);
            times[beat] += middle + std::clamp(lag, -1.0, 1.0);
        }
    }
}

} // namespace

Frames rowsFrom(const Frames& leads, double first, Index count) {
    constexpr Index lobes = 8;
    const auto whole = static_cast<Index>(std::floor(first));
    Frames padded(count + 2 * lobes, leads.cols());
    for (Index row = 0; row < padded.rows(); ++row)
        padded.row(row) = leads.row(std::clamp<Index>(whole + row - lobes, 0, leads.rows() - 1));
    Frames rows = Frames::Zero(count, leads.cols());
    float weights = 0;
    for (Index tap = 1 - lobes; tap <= lobes; ++tap) {
        const double angle = pi * (static_cast<double>(whole + tap) - first);
        const auto weight = static_cast<float>(
            angle == 0 ? 1 : lobes * std::sin(angle) * std::sin(angle / lobes) / (angle * angle));
        rows += weight * padded.middleRows(lobes + tap, count);
        weights += weight;
    }
    return rows / weights;
}

void addShapeAt(Frames& leads, const Frames& shape, double start) {
    const Index first = std::max<Index>(0, std::lround(std::ceil(start)));
    const Index end = std::min(leads.rows(), std::lround(std::floor(start)) + shape.rows());
    if (end > first)
        leads.middleRows(first, end - first) +=
            rowsFrom(shape, static_cast<double>(first) - start, end - first);
}

Frames slopesOf(const Frames& leads) {
    return 5 * (rowsFrom(leads, 0.1, leads.rows()) - rowsFrom(leads, -0.1, leads.rows()));
}

Beats findBeats(const Frames& leads) {
    Beats beats;
    for (const double time : roughQrsTimes(leads))
        beats.push_back({time});
    if (beats.size() < 2)
        return beats;
    markUnusualBeats(leads, beats);
    const Frames sharp =
        eachLead(leads, [](const Signal& lead) { return highPass(lead, ecgRateHz, 3); });
    for (const bool unusual : {false, true}) {
        BeatTimes times;
        for (const Beat& beat : beats)
            if (beat.unusual == unusual)
                times.push_back(beat.time);
        alignQrsTimes(sharp, times);
        auto next = times.begin();
        for (Beat& beat : beats)
            if (beat.unusual == unusual)
                beat.time = *next++;
    }
    std::ranges::sort(beats, {}, &Beat::time);
    return beats;
}

BeatTimes timesOf(const Beats& beats) {
    BeatTimes times(beats.size());
    std::ranges::transform(beats, times.begin(), &Beat::time);
    return times;
}

double meanInterval(const BeatTimes& times) {
    return (times.back() - times.front()) / static_cast<double>(times.size() - 1);
}

Eigen::ArrayXd intervalsOf(const BeatTimes& times) {
    const Eigen::Map<const Eigen::ArrayXd> each(times.data(), std::ssize(times));
    const Index count = std::max<Index>(0, each.size() - 1);
    return each.tail(count) - each.head(count);
}

} // namespace atrialab
