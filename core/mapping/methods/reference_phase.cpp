#include "mapping/methods/reference_phase.h"

#include "base/statistics.h"
#include "mapping/methods/beat_timing.h"

#include <algorithm>
#include <set>
#include <utility>

namespace atrialab {
namespace {

using Complex = std::complex<float>;

Complex unit(Complex value) {
    return value / (std::sqrt(std::norm(value)) + 1e-12F);
}

/// A candidate clock, and what each node said against it in each block of about a cycle.
class ClockFit {
public:
    ClockFit(const Observations& observations, const Visits& visits, Eigen::VectorXd radians)
        : radians_(std::move(radians)),
          masses_(Eigen::VectorXf::Constant(observations.nodeCount, 1e-9F)),
          blockFrames_(std::lround(1 / observations.cyclesPerFrame)),
          blocks_((observations.frameCount - 1) / blockFrames_ + 1),
          corrections_(blocks_.size(), 1) {
        const Eigen::VectorXcf turnedBack = turnBack(radians_);
        for (const Visit* visit : visits) {
            const Span frames = visit->frames();
            for (Index block = frames.first / blockFrames_; block * blockFrames_ < frames.end;
                 ++block) {
                const Span part =
                    overlap(frames, {block * blockFrames_, (block + 1) * blockFrames_});
                blocks_[block].push_back({visit->node, lagOf(*visit, part, turnedBack) *
                                                           static_cast<float>(part.size())});
                masses_[visit->node] += std::abs(blocks_[block].back().lag);
            }
        }
    }

    /// Picks the small change of rate under which lags agree best.
    void retune() {
        const auto blockCount = static_cast<double>(blocks_.size());
        const double stride = 0.4 / blockCount;
        const auto coherenceAt = [&](double drift) {
            for (std::size_t block = 0; block < blocks_.size(); ++block)
                corrections_[block] = std::polar(1.0, -drift * static_cast<double>(block));
            return coherence();
        };
        double best = 0;
        float highest = coherenceAt(0);
        const auto consider = [&](double drift) {
            if (const float value = coherenceAt(drift); value > highest) {
                highest = value;
                best = drift;
            }
        };
        for (int step = -40; step <= 40; ++step)
            consider(step * stride);
        for (const double share : {0.5, -0.5, 0.25, -0.25})
            consider(best + share * stride);
        drift_ = best;
        coherenceAt(best);
    }

    /// Turns each block towards the lags that its nodes have at other times, and towards its
    /// neighbours.
    void settle() {
        const Complex onwards = std::polar(1.0F, static_cast<float>(-drift_));
        std::vector<Complex> lags = summedLags();
        const float continuity = 0.7F * masses_.sum() / static_cast<float>(blocks_.size());
        for (int round = 0; round < 30; ++round) {
            for (std::size_t block = 0; block < blocks_.size(); ++block) {
                Complex pull = 0;
                for (const auto& [node, lag] : blocks_[block])
                    pull +=
                        std::conj(lag) * (lags[node] - lag * corrections_[block]) / masses_[node];
                if (block > 0)
                    pull += continuity * corrections_[block - 1] * onwards;
                if (block + 1 < blocks_.size())
                    pull += continuity * corrections_[block + 1] / onwards;
                for (const auto& [node, lag] : blocks_[block])
                    lags[node] += lag * (unit(pull) - corrections_[block]);
                corrections_[block] = unit(pull);
            }
        }
    }

    float coherence() const {
        float sum = 0;
        for (const Complex lag : summedLags())
            sum += std::sqrt(std::norm(lag));
        return sum / masses_.sum();
    }

    /// The candidate with its corrections, interpolated between the blocks' middles.
    Eigen::VectorXd radians() const {
        std::vector<double> shifts{-std::arg(corrections_.front())};
        for (std::size_t block = 1; block < blocks_.size(); ++block)
            shifts.push_back(shifts.back() -
                             std::arg(corrections_[block] * std::conj(corrections_[block - 1])));
        shifts.push_back(shifts.back() + drift_);
        Eigen::VectorXd corrected = radians_;
        for (Index frame = 0; frame < corrected.size(); ++frame) {
            const double place =
                (static_cast<double>(frame) + 0.5) / static_cast<double>(blockFrames_) - 0.5;
            const auto block = static_cast<std::size_t>(std::max(0.0, place));
            corrected[frame] +=
                std::lerp(shifts[block], shifts[block + 1], place - static_cast<double>(block));
        }
        return corrected;
    }

private:
    struct Reading {
        int node;
        Complex lag; ///< Times the number of frames.
    };

    std::vector<Complex> summedLags() const {
        std::vector<Complex> lags(masses_.size());
        for (std::size_t block = 0; block < blocks_.size(); ++block)
            for (const auto& [node, lag] : blocks_[block])
                lags[node] += lag * corrections_[block];
        return lags;
    }

    Eigen::VectorXd radians_;
    Eigen::VectorXf masses_; ///< Each node's summed amplitudes.
    Index blockFrames_;
    std::vector<std::vector<Reading>> blocks_;
    std::vector<Complex> corrections_;
    double drift_ = 0; ///< Radians a block.
};

/// Adds up the measured nodes' mean advance from frame to frame; where there is none, the usual.
Eigen::VectorXd followedClock(const Observations& observations, const Visits& visits) {
    Eigen::VectorXcf advances = Eigen::VectorXcf::Zero(observations.frameCount);
    for (const Visit* visit : visits) {
        const Index steps = visit->phasors.size() - 1;
        advances.segment(visit->firstFrame + 1, steps) +=
            visit->phasors.tail(steps).cwiseProduct(visit->phasors.head(steps).conjugate());
    }
    Mean usual;
    usual.add(2 * pi * observations.cyclesPerFrame, 1e-6);
    for (const Complex advance : advances)
        usual.add(std::arg(advance), advance == Complex() ? 0 : 1);
    Eigen::VectorXd radians(advances.size());
    double sum = 0;
    for (Index frame = 0; frame < advances.size(); ++frame)
        radians[frame] = sum +=
            advances[frame] == Complex() ? usual.value() : std::arg(advances[frame]);
    return radians;
}

/// The recording's stretches between pauses in which nothing at all was measured.
std::vector<Span> spansBetweenPauses(const Observations& observations) {
    const Index shortestPause = observations.timeline.samplesIn(0.3);
    std::vector<bool> measured(observations.frameCount);
    for (const Visit& visit : observations.visits)
        std::fill_n(measured.begin() + visit.firstFrame, visit.values.size(), true);
    std::vector<Span> spans;
    for (const Span span : spansWhere(observations.frameCount,
                                      [&](Index frame) -> bool { return measured[frame]; })) {
        if (spans.empty() || span.first - spans.back().end >= shortestPause)
            spans.push_back(span);
        spans.back().end = span.end;
    }
    return spans;
}

/// Through a pause, as between CARTO's points, a clock can only guess. The nodes that are measured
/// again after it, such as a reference's, tell by how much it was off.
Eigen::VectorXd resetAfterPauses(Eigen::VectorXd radians, const Observations& observations,
                                 const Visits& visits) {
    const std::vector<Span> spans = spansBetweenPauses(observations);
    if (spans.size() < 2)
        return radians;
    const Eigen::VectorXcf turnedBack = turnBack(radians);
    Eigen::VectorXcf known = Eigen::VectorXcf::Zero(observations.nodeCount);
    double shift = 0;
    Index done = 0;
    for (const Span span : spans) {
        Eigen::VectorXcf lags = Eigen::VectorXcf::Zero(observations.nodeCount);
        for (const Visit* visit : visits)
            if (overlap(visit->frames(), span).size() > 0)
                lags[visit->node] += lagOf(*visit, visit->frames(), turnedBack) *
                                     static_cast<float>(visit->values.size());
        const double before = shift;
        if (const Complex agreement = known.dot(lags); agreement != Complex())
            shift += std::remainder(std::arg(agreement) - shift, 2 * pi);
        known += lags * Complex(std::polar(1.0, -shift));
        radians.segment(done, span.first - done) +=
            Eigen::VectorXd::LinSpaced(span.first - done, before, shift);
        radians.segment(span.first, span.size()).array() += shift;
        done = span.end;
    }
    radians.tail(radians.size() - done).array() += shift;
    return radians;
}

void judgeRevisits(ReferencePhase& clock, const Observations& observations, const Visits& visits) {
    const Eigen::VectorXcf turnedBack = turnBack(clock.radians);
    std::map<int, std::pair<const Visit*, Complex>> lastAt;
    std::set<int> revisited;
    Mean agreement;
    for (const Visit* visit : visits) {
        const Complex lag = unit(lagOf(*visit, visit->frames(), turnedBack));
        const auto [earlier, earlierLag] = std::exchange(lastAt[visit->node], {visit, lag});
        if (earlier == nullptr ||
            static_cast<double>(-overlap(earlier->frames(), visit->frames()).size()) *
                    observations.cyclesPerFrame <
                2)
            continue;
        revisited.insert(visit->node);
        agreement.add((lag * std::conj(earlierLag)).real());
    }
    clock.revisitedShare =
        static_cast<float>(revisited.size()) / std::max(1.0F, static_cast<float>(lastAt.size()));
    clock.revisitAgreement = static_cast<float>(agreement.value());
}

} // namespace

Visits withPhase(const Visits& visits) {
    Visits timed;
    std::ranges::copy_if(visits, std::back_inserter(timed),
                         [](const Visit* visit) { return visit->phasors.size() > 0; });
    return timed;
}

ReferencePhase trackClock(const Observations& observations, const Visits& visits) {
    const Visits timed = withPhase(visits);
    const Eigen::VectorXd followed =
        resetAfterPauses(followedClock(observations, timed), observations, timed);
    ClockFit drifting(observations, timed, followed);
    ClockFit steady(
        observations, timed,
        Eigen::VectorXd::LinSpaced(followed.size(), followed[0], followed(Eigen::indexing::last)));
    drifting.retune();
    steady.retune();
    // Following loses a little at every move of the catheter, so a steady clock wins a near-tie.
    ClockFit& fit = steady.coherence() > drifting.coherence() - 0.002F ? steady : drifting;
    const float coherence = fit.coherence(); // Settling would flatter it.
    fit.settle();
    ReferencePhase clock{fit.radians(), coherence};
    timeToBeats(clock, observations, timed);
    judgeRevisits(clock, observations, timed);
    return clock;
}

Complex lagOf(const Visit& visit, Span frames, const Eigen::VectorXcf& turnedBack) {
    return visit.phasors.segment(frames.first - visit.firstFrame, frames.size())
        .cwiseProduct(turnedBack.segment(frames.first, frames.size()))
        .mean();
}

Eigen::VectorXcf turnBack(const Eigen::VectorXd& radians) {
    return radians.unaryExpr([](double angle) { return Complex(std::polar(1.0, -angle)); });
}

} // namespace atrialab
