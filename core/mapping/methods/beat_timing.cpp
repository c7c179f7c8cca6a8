#include "mapping/methods/beat_timing.h"

#include "base/statistics.h"
#include "mapping/methods/mean_cycles.h"

#include <Eigen/IterativeLinearSolvers>

namespace atrialab {
namespace {

/// One Gauss-Newton step on the differences between the samples and their nodes' mean cycles. The
/// unknowns are the clock's correction at four knots a cycle, and one lag for each node. Those lags
/// keep a node that was visited only once from having a say on when that was.
class TimingFit {
public:
    TimingFit(const Eigen::VectorXd& radians, const Observations& observations,
              const Visits& visits)
        : radians_(radians),
          knotFrames_(std::max(1L, std::lround(0.25 / observations.cyclesPerFrame))),
          knotCount_(radians.size() / knotFrames_ + 2), nodeCount_(observations.nodeCount) {
        const MeanCycles cycles(observations, visits, [&](const Visit& visit, Index sample) {
            return radians[visit.firstFrame + sample];
        });
        for (const Visit* visit : visits)
            for (Index knot = visit->firstFrame / knotFrames_;
                 knot * knotFrames_ < visit->frames().end; ++knot)
                addReading(*visit, knot, cycles, 2 * pi * observations.cyclesPerFrame);
    }

    double meanSquaredMiss() const { return misses_.value(); }

    Eigen::VectorXd corrected() {
        const double stiffness = std::sqrt(0.05 * totalWeight_ / static_cast<double>(knotCount_));
        for (Index knot = 1; knot < knotCount_; ++knot)
            addEquation({{knot - 1, -stiffness}, {knot, stiffness}}, 0);
        Eigen::SparseMatrix<double> design(std::ssize(targets_), knotCount_ + nodeCount_);
        design.setFromTriplets(terms_.begin(), terms_.end());
        Eigen::LeastSquaresConjugateGradient<Eigen::SparseMatrix<double>> solver(design);
        solver.setMaxIterations(30).setTolerance(1e-3);
        const Eigen::VectorXd shifts =
            solver.solve(Eigen::Map<Eigen::VectorXd>(targets_.data(), design.rows()));
        return Eigen::VectorXd::NullaryExpr(radians_.size(), [&](Index frame) {
            const Index knot = frame / knotFrames_;
            return radians_[frame] +
                   std::lerp(shifts[knot], shifts[knot + 1], shareBeyond(knot, frame));
        });
    }

private:
    double shareBeyond(Index knot, Index frame) const {
        return static_cast<double>(frame) / static_cast<double>(knotFrames_) -
               static_cast<double>(knot);
    }

    /// How early the visit's signal is between this knot and the next.
    void addReading(const Visit& visit, Index knot, const MeanCycles& cycles, double stepRadians) {
        const Span frames = overlap(visit.frames(), {knot * knotFrames_, (knot + 1) * knotFrames_});
        Mean place;
        double pull = 0;
        for (Index frame = frames.first; frame < frames.end; ++frame) {
            const auto usual = [&](double ahead) {
                return cycles.valueAt(visit.node, radians_[frame] + ahead);
            };
            const double slope = (usual(stepRadians) - usual(-stepRadians)) / (2 * stepRadians);
            const double miss = visit.values[frame - visit.firstFrame] - usual(0);
            place.add(shareBeyond(knot, frame), slope * slope + 1e-9);
            pull += slope * miss;
            misses_.add(miss * miss);
        }
        const double scale = std::sqrt(place.weight());
        addEquation({{knot, scale * (1 - place.value())},
                     {knot + 1, scale * place.value()},
                     {knotCount_ + visit.node, scale}},
                    pull / scale);
        totalWeight_ += place.weight();
    }

    void addEquation(std::initializer_list<std::pair<Index, double>> factors, double target) {
        for (const auto& [unknown, factor] : factors)
            terms_.emplace_back(std::ssize(targets_), unknown, factor);
        targets_.push_back(target);
    }

    const Eigen::VectorXd& radians_;
    Index knotFrames_;
    Index knotCount_;
    Index nodeCount_;
    std::vector<Eigen::Triplet<double>> terms_;
    std::vector<double> targets_;
    double totalWeight_ = 0;
    Mean misses_;
};

} // namespace

void timeToBeats(ReferencePhase& clock, const Observations& observations, const Visits& visits) {
    // Any clock gains a little by bending to what passes under the catheter, and loses elsewhere.
    constexpr double decisiveShare = 0.75;
    if (visits.empty())
        return;
    TimingFit untimed(clock.radians, observations, visits);
    clock.unexplained = untimed.meanSquaredMiss();
    Eigen::VectorXd timed = untimed.corrected();
    constexpr int rounds = 3;
    for (int round = 1; round <= rounds; ++round) {
        TimingFit fit(timed, observations, visits);
        if (fit.meanSquaredMiss() >= decisiveShare * untimed.meanSquaredMiss())
            return;
        clock.radians = timed;
        clock.unexplained = fit.meanSquaredMiss();
        if (round < rounds)
            timed = fit.corrected();
    }
}

} // namespace atrialab
