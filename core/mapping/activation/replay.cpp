#include "mapping/activation/replay.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "mapping/methods/reference_phase.h"

namespace atrialab {
namespace {

/// Dwells that scatter more about their lag do not repeat.
constexpr double steadyMs = 12;

ActivationTrain activationsDuring(const Dwell& dwell, const Timeline& timeline) {
    return activationsOf(
        dwell.trace->local.segment(dwell.trace->rowOf(dwell.frames.first), dwell.frames.size()),
        {timeline.rateHz, timeline.timeS(dwell.frames.first)});
}

Index nearestOf(const std::vector<WallPoint>& points, const WallPoint& place) {
    return std::ranges::min_element(points, {},
                                    [&](const WallPoint& point) {
                                        return (point.unfolded - place.unfolded).squaredNorm();
                                    }) -
           points.begin();
}

/// The chamber's cycles, counted through the recording.
class CycleClock {
public:
    CycleClock(const std::vector<Dwell>& dwells, const std::vector<WallPoint>& nodes,
               const Timeline& timeline, Index frameCount, double cycleS)
        : timeline_(timeline) {
        ActivationWaveforms waveforms{timeline, frameCount, 1 / cycleS};
        std::vector<int> nodeOf;
        for (const Dwell& dwell : dwells) {
            const auto phasors = dwell.trace->local.segment(dwell.trace->rowOf(dwell.frames.first),
                                                            dwell.frames.size());
            waveforms.stretches.push_back({std::ssize(nodeOf), dwell.frames.first, phasors.real()});
            nodeOf.push_back(static_cast<int>(nearestOf(nodes, dwell.place)));
        }
        const Observations observations =
            observe(waveforms, std::ssize(nodes),
                    [&](Index dwell, Index /*frame*/) { return nodeOf[dwell]; });
        turns_ = trackClock(observations, observations.all()).radians / (2 * pi);
    }

    double turnsAt(double timeS) const {
        const double place = (timeS - timeline_.startS) * timeline_.rateHz;
        const Index before = std::clamp<Index>(static_cast<Index>(place), 0, turns_.size() - 2);
        return std::lerp(turns_[before], turns_[before + 1], place - static_cast<double>(before));
    }

    /// When the clock passes `lag` in each turn.
    ActivationTrain passages(double lag) const {
        ActivationTrain train;
        double next = std::ceil(turns_[0] - lag) + lag;
        for (Index frame = 1; frame < turns_.size(); ++frame)
            if (turns_[frame] >= next)
                train.push_back(timeline_.timeS(frame) - (turns_[frame] - next++) /
                                                             (turns_[frame] - turns_[frame - 1]) /
                                                             timeline_.rateHz);
        return train;
    }

private:
    Timeline timeline_;
    Eigen::VectorXd turns_;
};

/// A dwell, or a point of the wall, in the usual cycle.
struct Lag {
    double turns = 0;
    double errorMs = missedActivationMs;
};

double apartMs(double turns, double otherTurns, double cycleS) {
    return std::min<double>(missedActivationMs,
                            1000 * cycleS * std::abs(std::remainder(turns - otherTurns, 1)));
}

Lag lagOfTrain(const ActivationTrain& train, const CycleClock& clock, double lengthS,
               double cycleS) {
    std::complex<double> sum;
    for (const double timeS : train)
        sum += std::polar(1.0, 2 * pi * clock.turnsAt(timeS));
    Lag lag{std::arg(sum) / (2 * pi)};
    Mean scatter;
    scatter.add(missedActivationMs,
                std::max(train.empty() ? 1.0 : 0.0,
                         lengthS / cycleS - 1.2 - static_cast<double>(train.size())));
    for (const double timeS : train)
        scatter.add(apartMs(clock.turnsAt(timeS), lag.turns, cycleS));
    lag.errorMs = scatter.value();
    return lag;
}

/// The dwells as if all had recorded the usual cycle at once.
class UsualCycle {
public:
    UsualCycle(const std::vector<Dwell>& dwells, const std::vector<Lag>& lags, double cycleS)
        : dwells_(dwells), cycleS_(cycleS), frames_{0, (timeline_.samplesIn(cycleS) / 4 + 14) * 4} {
        for (std::size_t dwell = 0; dwell < dwells.size(); ++dwell) {
            const PhaseTrace& heard = *dwells[dwell].trace;
            const auto own =
                Eigen::seqN(heard.rowOf(dwells[dwell].frames.first), dwells[dwell].frames.size());
            ActivationTrain train;
            for (int turn = -2; (turn - 2) * cycleS < timeline_.timeS(frames_.end); ++turn)
                train.push_back((lags[dwell].turns + turn) * cycleS);
            const Eigen::VectorXcf local =
                Eigen::VectorXcf::NullaryExpr(frames_.size(), [&](Index frame) {
                    return heard.local(own).cwiseAbs().mean() *
                           activationPhaseAt(train, timeline_.timeS(frame)).phasor;
                });
            const Phasor around =
                heard.local(own).dot(heard.surround(own)) / heard.local(own).squaredNorm();
            traces_.push_back({heard.channel, heard.bipolar, frames_, local, around * local,
                               Signal::Constant(frames_.size(), heard.errorMs(own).mean())});
        }
    }

    /// From the dwells with these numbers, but for those that another one stands for.
    std::vector<Lag> lagsAt(const std::vector<WallPoint>& points, const std::vector<int>& chosen,
                            const WallEstimator& estimator) const {
        constexpr float sameSiteMm = 3.5F;
        std::vector<Dwell> atOnce;
        for (const int dwell : chosen)
            if (!isWithin(sameSiteMm, dwells_[dwell].place, atOnce))
                atOnce.push_back({&traces_[dwell], frames_, dwells_[dwell].place});
        const WallEstimate estimate = estimator(atOnce, points, frames_);
        std::vector<Lag> lags(points.size());
        for (Index point = 0; point < std::ssize(points); ++point) {
            const ActivationTrain train = activationsOf(estimate.phasors.col(point), timeline_);
            if (const auto passing = std::ranges::lower_bound(train, 0.25); passing != train.end())
                lags[point] = {*passing / cycleS_,
                               estimate.errorMs(timeline_.nearestSample(*passing), point)};
        }
        return lags;
    }

private:
    const std::vector<Dwell>& dwells_;
    double cycleS_;
    Timeline timeline_{.rateHz = 100};
    Span frames_;
    std::vector<PhaseTrace> traces_;
};

/// By how much more than expected a stop differs from those made 3 s or more before and after it.
double disagreementMs(const UsualCycle& cycle, const std::vector<Dwell>& dwells,
                      const std::vector<Lag>& lags, const std::vector<int>& steady, double cycleS,
                      Index frameCount, const WallEstimator& estimator) {
    constexpr Index checkCount = 16;
    constexpr Index apartFrames = 300;
    std::vector<std::vector<std::pair<double, double>>> errors(checkCount);
    parallelFor(checkCount, [&](Index check) {
        const Index frame = (2 * check + 1) * frameCount / (2 * checkCount);
        const auto isApart = [&](int dwell) {
            return overlap(dwells[dwell].frames, {frame - apartFrames, frame + apartFrames})
                       .size() <= 0;
        };
        std::vector<int> others;
        std::ranges::copy_if(steady, std::back_inserter(others), isApart);
        std::vector<WallPoint> places;
        std::vector<double> turns;
        for (std::size_t dwell = 0; dwell < dwells.size(); ++dwell) {
            if (dwells[dwell].frames.contains(frame) &&
                2 * dwells[dwell].frames.size() < frameCount) {
                places.push_back(dwells[dwell].place);
                turns.push_back(lags[dwell].turns);
            }
        }
        const std::vector<Lag> told = cycle.lagsAt(places, others, estimator);
        for (std::size_t place = 0; place < places.size(); ++place)
            errors[check].emplace_back(apartMs(told[place].turns, turns[place], cycleS),
                                       told[place].errorMs);
    });
    Mean actual;
    Mean expected;
    for (const auto& own : errors) {
        for (const auto& [actualMs, expectedMs] : own) {
            actual.add(actualMs, expectedMs < steadyMs ? 1 : 0);
            expected.add(expectedMs, expectedMs < steadyMs ? 1 : 0);
        }
    }
    if (actual.weight() < 12)
        return missedActivationMs;
    // The fewer stops could be compared, the more their agreement may be luck.
    const double doubtedMs = actual.value() * (1 + 4 / std::sqrt(actual.weight()));
    return std::sqrt(std::max(0.0, doubtedMs * doubtedMs - std::pow(expected.value(), 2)));
}

/// For each frame, how badly the dwells then being recorded keep their lags.
Signal scatterOverTime(const std::vector<Dwell>& dwells, const std::vector<Lag>& lags,
                       Index frameCount) {
    Signal sums = Signal::Constant(frameCount, 1e-3F * missedActivationMs);
    Signal counts = Signal::Constant(frameCount, 1e-3F);
    for (std::size_t dwell = 0; dwell < dwells.size(); ++dwell) {
        const Span frames = dwells[dwell].frames;
        sums.segment(frames.first, frames.size()).array() +=
            static_cast<float>(lags[dwell].errorMs);
        counts.segment(frames.first, frames.size()).array() += 1;
    }
    return sums.cwiseQuotient(counts);
}

/// Returns in how many frames the replay counted most.
Index mergeInto(WallEstimate& estimate, Index node, const ActivationTrain& train,
                const Signal& errorsMs, const Timeline& timeline) {
    Index replayed = 0;
    for (Index frame = 0; frame < errorsMs.size(); ++frame) {
        float& liveMs = estimate.errorMs(frame, node);
        const ActivationPhase phase = activationPhaseAt(train, timeline.timeS(frame));
        if (errorsMs[frame] > 2 * steadyMs)
            continue;
        const float share = 1 / (1 + std::pow(errorsMs[frame] / liveMs, 4.0F));
        estimate.phasors(frame, node) += share * (phase.phasor - estimate.phasors(frame, node));
        replayed += share > 0.5F ? 1 : 0;
        liveMs = std::min(liveMs, errorsMs[frame]);
    }
    return replayed;
}

bool sweeps(const std::vector<Dwell>& dwells, const WallEstimate& estimate) {
    std::vector<Dwell> sites;
    double frames = 0;
    for (const Dwell& dwell : dwells) {
        frames += static_cast<double>(dwell.frames.size());
        if (!isWithin(6, dwell.place, sites))
            sites.push_back(dwell);
    }
    const auto recorded = (estimate.phasors.cwiseAbs2().rowwise().sum().array() > 0).count();
    return static_cast<double>(sites.size()) > 1.5 * frames / static_cast<double>(recorded + 1);
}

} // namespace

double addReplay(WallEstimate& estimate, const std::vector<Dwell>& dwells,
                 const std::vector<WallPoint>& nodes, const Timeline& timeline,
                 const WallEstimator& estimator) {
    if (!sweeps(dwells, estimate))
        return 0;
    const Index frameCount = estimate.phasors.rows();
    std::vector<ActivationTrain> trains;
    trains.reserve(dwells.size());
    for (const Dwell& dwell : dwells)
        trains.push_back(activationsDuring(dwell, timeline));
    const double cycleS = medianIntervalS(trains);
    if (std::isnan(cycleS))
        return 0;
    const CycleClock clock(dwells, nodes, timeline, frameCount, cycleS);
    std::vector<Lag> lags;
    std::vector<int> steady;
    for (int dwell = 0; dwell < std::ssize(dwells); ++dwell) {
        lags.push_back(lagOfTrain(trains[dwell], clock,
                                  timeline.secondsIn(dwells[dwell].frames.size()), cycleS));
        if (lags.back().errorMs < steadyMs)
            steady.push_back(dwell);
    }
    if (4 * steady.size() < 3 * dwells.size())
        return 0;
    // Of two at one site, the one that has seen more cycles stands for both.
    std::ranges::stable_sort(steady, std::greater{},
                             [&](int dwell) { return trains[dwell].size(); });
    const UsualCycle cycle(dwells, lags, cycleS);
    const double betweenStopsMs =
        disagreementMs(cycle, dwells, lags, steady, cycleS, frameCount, estimator);
    const Signal scatterMs = scatterOverTime(dwells, lags, frameCount);
    const std::vector<Lag> nodeLags = cycle.lagsAt(nodes, steady, estimator);
    std::vector<WallPoint> places;
    std::ranges::transform(dwells, std::back_inserter(places), &Dwell::place);
    Eigen::ArrayXd replayed(nodes.size());
    parallelFor(std::ssize(nodes), [&](Index node) {
        const double steadyPartMs = std::hypot(nodeLags[node].errorMs, betweenStopsMs,
                                               lags[nearestOf(places, nodes[node])].errorMs);
        const Signal errorsMs =
            (scatterMs.array().square() + static_cast<float>(steadyPartMs * steadyPartMs)).sqrt();
        replayed[node] = static_cast<double>(
            mergeInto(estimate, node, clock.passages(nodeLags[node].turns), errorsMs, timeline));
    });
    return replayed.mean() / static_cast<double>(frameCount);
}

} // namespace atrialab
