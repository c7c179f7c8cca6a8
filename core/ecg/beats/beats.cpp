#include "ecg/beats/beats.h"

#include "ecg/beats/swings.h"
#include "ecg/slower_than.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

constexpr double fadeReach = 3.5;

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
    addShapeAt(leads, beat, time - beatCentre);
}

/// The change of a beat whose T wave comes one sample later.
Frames laterTWave(const Frames& beat) {
    const Signal ramp = Signal::NullaryExpr(beatSampleCount, [](Index sample) {
        return -std::clamp(static_cast<float>(sample - beatCentre - 9) / 10, 0.F, 1.F);
    });
    return ramp.asDiagonal() * slopesOf(beat);
}

Frames unexplainedBy(const RepeatedBeat& found, const Frames& leads, double fromHz) {
    return eachLead(leads - tiledBeats(found, found.beats),
                    [&](const Signal& lead) { return highPass(lead, ecgRateHz, fromHz); });
}

/// Adds the mean of what is unexplained around each whole beat of a kind, and levels its ends.
void refineBeat(RepeatedBeat& found, bool unusual, const Beats& whole, const Frames& leads) {
    if (std::ranges::count(whole, unusual, &Beat::unusual) == 0)
        return;
    const Frames rest = unexplainedBy(found, leads, 0.5);
    const Signal share = beatShare(meanInterval(timesOf(whole)));
    Frames sum = Frames::Zero(beatSampleCount, leads.cols());
    Signal counts = Signal::Constant(beatSampleCount, 1e-3F);
    for (const Beat& beat : whole) {
        if (beat.unusual != unusual)
            continue;
        const Signal recorded = Signal::NullaryExpr(beatSampleCount, [&](Index sample) {
            const double at = beat.time + static_cast<double>(sample - beatCentre);
            return at >= 0 && at < ecgSampleCount ? 1.0F : 0.0F;
        });
        sum += recorded.asDiagonal() * rowsFrom(rest, beat.time - beatCentre, beatSampleCount);
        counts += recorded;
    }
    Frames& shape = unusual ? found.unusual : found.beat;
    shape += share.cwiseQuotient(counts).asDiagonal() * sum;
    const Signal ends = share.array() * (1 - share.array());
    shape -= share * (ends.transpose() * shape / ends.dot(share));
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
    const Frames smooth = slowerThan(beat, 25);
    return smooth + nearQrs(9).asDiagonal() * (beat - smooth);
}

/// The first two principal components of how the usual beats' QRS complexes differ.
void findSwings(RepeatedBeat& found, const Frames& leads) {
    const Index leadCount = leads.cols();
    std::vector<Beat*> usual;
    for (Beat& beat : std::span(found.beats).subspan(1, found.beats.size() - 2))
        if (!beat.unusual)
            usual.push_back(&beat);
    if (usual.size() < 4)
        return;
    BeatTimes times(usual.size());
    std::ranges::transform(usual, times.begin(), &Beat::time);
    const SwingBasis basis(found.beat);
    const Frames changes = basis.changesIn(unexplainedBy(found, leads, 3), times);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> axes(changes.transpose() * changes);
    for (Index swing = 0; swing < 2; ++swing) {
        Signal axis = axes.eigenvectors().col(2 * leadCount - 1 - swing);
        axis *= axis.head(leadCount).sum() < 0 ? -1 : 1;
        const Signal along = changes * axis;
        const float spread = std::sqrt(along.cwiseAbs2().mean()) + 1e-9F;
        Eigen::Map<Signal>(found.swings.row(2 * swing).data(), 2 * leadCount) =
            spread * axis.cwiseQuotient(basis.sizes().transpose());
        for (Index row = 0; row < along.size(); ++row)
            usual[row]->swings.at(swing) = along[row] / spread;
    }
}

} // namespace

std::optional<RepeatedBeat> findRepeatedBeat(const Frames& leads) {
    const Beats whole = findBeats(leads);
    if (whole.size() < 4)
        return std::nullopt;
    const Frames nothing = Frames::Zero(beatSampleCount, leads.cols());
    RepeatedBeat found{{nothing, nothing, Frames::Zero(swingRowCount, leads.cols())}, whole};
    const auto refineBoth = [&] {
        for (const bool unusual : {false, true})
            refineBeat(found, unusual, whole, leads);
    };
    refineBoth();
    const Frames edges = leads - tiledBeats(found, whole);
    found.beats.insert(found.beats.begin(),
                       {cutOffBeatTime(edges, found.beat, whole.front().time, -1)});
    found.beats.push_back({cutOffBeatTime(edges, found.beat, whole.back().time, 1)});
    for (int round = 0; round < 2; ++round)
        refineBoth();
    found.beat = calmedBeat(found.beat);
    found.unusual = calmedBeat(found.unusual);
    findSwings(found, leads);

    const Frames rest = leads - tiledBeats(found, found.beats);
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

Frames tiledBeats(const BeatShapes& shapes, const Beats& beats) {
    constexpr double tWaveLagPerInterval = 0.03; // QT follows one interval only a little.
    Frames leads = Frames::Zero(ecgSampleCount, shapes.beat.cols());
    const SwingBasis basis(shapes.beat);
    const Frames later = laterTWave(shapes.beat);
    const Beats within = beatsWithinRecord(beats);
    for (std::size_t index = 0; index < beats.size(); ++index) {
        const Beat& beat = beats[index];
        Frames shape = beat.unusual ? shapes.unusual : shapes.beat;
        if (!beat.unusual) {
            shape += basis.changeBy(swingOf(beat, shapes));
            if (within.size() > 1 && beat.time > within.front().time &&
                beat.time <= within.back().time) {
                const double longer =
                    beat.time - beats[index - 1].time - meanInterval(timesOf(within));
                shape += static_cast<float>(tWaveLagPerInterval * std::clamp(longer, -40.0, 40.0)) *
                         later;
            }
        }
        addBeatAt(leads, shape, beat.time);
    }
    return centredLeads(leads);
}

Beats beatsWithinRecord(Beats beats) {
    std::erase_if(beats,
                  [](const Beat& beat) { return beat.time < 0 || beat.time > ecgSampleCount - 1; });
    return beats;
}

} // namespace atrialab
