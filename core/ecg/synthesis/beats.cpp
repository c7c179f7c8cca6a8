#include "ecg/synthesis/beats.h"

#include "base/statistics.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

constexpr Index qrsReach = 9;
constexpr Index qrsLength = 2 * qrsReach + 1;
constexpr double fadeReach = 3.5;

/// `count` rows from the time `first` on, by Lanczos interpolation. The first and last row go on.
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

/// The band of the QRS in all leads together, where a noisy lead counts little.
Signal qrsEnergy(const Frames& leads) {
    Signal energy = Signal::Zero(leads.rows());
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const Signal band = highPass(lowPass(leads.col(lead), ecgRateHz, 25), ecgRateHz, 7);
        const Signal power = movingMean(band.array().square(), 3);
        energy += power / static_cast<float>(quantile(power, 0.97) + 20 * median(power) + 1e-4);
    }
    return movingMean(energy, 2);
}

/// Moves each time to where its QRS best matches their mean, and all to that mean's middle.
void alignQrsTimes(const Frames& leads, BeatTimes& times) {
    const Frames sharp =
        eachLead(leads, [](const Signal& lead) { return highPass(lead, ecgRateHz, 3); });
    const Signal offsets = Signal::LinSpaced(qrsLength, -qrsReach, qrsReach);
    for (int round = 0; round < 5; ++round) {
        std::vector<Frames> each;
        Frames mean = Frames::Zero(qrsLength, leads.cols());
        for (const double time : times)
            mean += each.emplace_back(rowsFrom(sharp, time - qrsReach, qrsLength)) /
                    static_cast<float>(times.size());
        const Frames slope = 5 * (rowsFrom(mean, 0.1, qrsLength) - rowsFrom(mean, -0.1, qrsLength));
        const Signal speed = slope.rowwise().norm();
        const double middle = round < 3 ? speed.dot(offsets) / (speed.sum() + 1e-9) : 0;
        for (std::size_t beat = 0; beat < times.size(); ++beat) {
            const double lag =
                (mean - each[beat]).cwiseProduct(slope).sum() / (slope.squaredNorm() + 1e-9);
            times[beat] += middle + std::clamp(lag, -1.0, 1.0);
        }
    }
}

/// 1 within a beat's share of the interval, and fading so that neighbours' shares add up to 1.
Signal beatShare(double interval, double margin = 0) {
    const double before = std::min(0.39 * interval + margin, beatCentre - fadeReach);
    const double after =
        std::min(0.61 * interval + margin, beatSampleCount - 1 - beatCentre - fadeReach);
    return Signal::NullaryExpr(beatSampleCount, [&](Index sample) {
        const auto time = static_cast<double>(sample - beatCentre);
        const double inside = std::min(time + before, after - time) / fadeReach;
        return static_cast<float>(0.5 + 0.5 * std::sin(pi / 2 * std::clamp(inside, -1.0, 1.0)));
    });
}

void addBeatAt(Frames& leads, const Frames& beat, double time) {
    const double start = time - beatCentre;
    const Index first = std::max<Index>(0, std::lround(std::ceil(start)));
    const Index end = std::min(leads.rows(), std::lround(std::floor(start)) + beatSampleCount);
    if (end > first)
        leads.middleRows(first, end - first) +=
            rowsFrom(beat, static_cast<double>(first) - start, end - first);
}

Frames unexplainedBy(const RepeatedBeat& found, const Frames& leads) {
    return eachLead(leads - tiledBeats(found.beat, found.times),
                    [](const Signal& lead) { return highPass(lead, ecgRateHz, 0.5); });
}

/// Adds the mean of what is unexplained around each whole beat, and levels the beat's ends.
void refineBeat(RepeatedBeat& found, const BeatTimes& whole, const Frames& leads) {
    const Frames rest = unexplainedBy(found, leads);
    const Signal share = beatShare(meanInterval(whole));
    Frames sum = Frames::Zero(beatSampleCount, leads.cols());
    Signal counts = Signal::Constant(beatSampleCount, 1e-3F);
    for (const double time : whole) {
        const Signal recorded = Signal::NullaryExpr(beatSampleCount, [&](Index sample) {
            const double at = time + static_cast<double>(sample - beatCentre);
            return at >= 0 && at < ecgSampleCount ? 1.0F : 0.0F;
        });
        sum += recorded.asDiagonal() * rowsFrom(rest, time - beatCentre, beatSampleCount);
        counts += recorded;
    }
    found.beat += share.cwiseQuotient(counts).asDiagonal() * sum;
    const Signal ends = share.array() * (1 - share.array());
    found.beat -= share * (ends.transpose() * found.beat / ends.dot(share));
}

/// Where a beat that an end of the record cuts off explains most. `side` is -1 or 1.
double cutOffBeatTime(const Frames& rest, const Frames& beat, double neighbour, double side) {
    constexpr Index edgeLength = beatSampleCount;
    constexpr double shortestInterval = 28;
    const double origin = side < 0 ? 0 : ecgSampleCount - edgeLength;
    const Frames edge = rest.middleRows(std::lround(origin), edgeLength);
    const auto misfitAt = [&](double time) {
        Frames left = -edge;
        addBeatAt(left, beat, time - origin);
        return centredLeads(left).squaredNorm();
    };
    const double end = side < 0 ? 0 : ecgSampleCount - 1;
    double best = end + side * beatSampleCount;
    float least = misfitAt(best);
    const auto tryAround = [&](double middle, int reach, double step) {
        for (int steps = -reach; steps <= reach; ++steps) {
            const double time = middle + steps * step;
            if (side * (time - neighbour) < shortestInterval)
                continue;
            if (const float misfit = misfitAt(time); misfit < least) {
                least = misfit;
                best = time;
            }
        }
    };
    tryAround(end + side * 20, 16, 2);
    tryAround(best, 4, 0.25);
    return best;
}

/// Away from the QRS, what is fast in a mean of a dozen beats is noise.
Frames calmedBeat(const Frames& beat) {
    const Signal sharpness = Signal::NullaryExpr(beatSampleCount, [](Index sample) {
        return std::clamp(static_cast<float>(14 - std::abs(sample - beatCentre - 1)) / 5, 0.F, 1.F);
    });
    const Frames smooth =
        eachLead(beat, [](const Signal& lead) { return lowPass(lead, ecgRateHz, 25); });
    return smooth + sharpness.asDiagonal() * (beat - smooth);
}

} // namespace

BeatTimes findQrsTimes(const Frames& leads) {
    constexpr Index refractory = 22;
    constexpr Index margin = 6;
    const Signal energy = qrsEnergy(leads);
    const double threshold = 0.25 * quantile(energy, 0.975);
    BeatTimes times;
    for (Index sample = margin; sample < energy.size() - margin; ++sample) {
        const Index first = std::max<Index>(0, sample - refractory);
        const Index end = std::min(energy.size(), sample + refractory + 1);
        if (energy[sample] <= threshold ||
            energy[sample] < energy.segment(first, end - first).maxCoeff())
            continue;
        const Signal around = energy.segment(sample - margin, 2 * margin + 1);
        times.push_back(static_cast<double>(sample) +
                        around.dot(Signal::LinSpaced(around.size(), -margin, margin)) /
                            around.sum());
        sample += refractory;
    }
    alignQrsTimes(leads, times);
    return times;
}

double meanInterval(const BeatTimes& times) {
    return (times.back() - times.front()) / static_cast<double>(times.size() - 1);
}

std::optional<RepeatedBeat> findRepeatedBeat(const Frames& leads) {
    const BeatTimes whole = findQrsTimes(leads);
    if (whole.size() < 4)
        return std::nullopt;
    RepeatedBeat found{Frames::Zero(beatSampleCount, leads.cols()), whole};
    refineBeat(found, whole, leads);
    const Frames edges = leads - tiledBeats(found.beat, whole);
    found.times.insert(found.times.begin(), cutOffBeatTime(edges, found.beat, whole.front(), -1));
    found.times.push_back(cutOffBeatTime(edges, found.beat, whole.back(), 1));
    for (int round = 0; round < 2; ++round)
        refineBeat(found, whole, leads);
    found.beat = calmedBeat(found.beat);

    const Frames rest = leads - tiledBeats(found.beat, found.times);
    const float size = found.beat.middleRows(beatCentre - qrsReach, qrsLength).norm();
    for (Index first = 0; first + qrsLength <= rest.rows(); first += qrsReach / 2) {
        const Frames part = rest.middleRows(first, qrsLength);
        found.worstMisfit = std::max(found.worstMisfit, centredLeads(part).norm() / (size + 1e-9));
    }
    return found;
}

Frames trimmedBeat(const Frames& beat, double interval) {
    return beatShare(interval, 2 * fadeReach).asDiagonal() * beat;
}

Frames tiledBeats(const Frames& beat, const BeatTimes& times) {
    Frames leads = Frames::Zero(ecgSampleCount, beat.cols());
    for (const double time : times)
        addBeatAt(leads, beat, time);
    return centredLeads(leads);
}

} // namespace atrialab
