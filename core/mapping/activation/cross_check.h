#pragma once

#include "base/statistics.h"
#include "mapping/activation/wall_estimate.h"

namespace atrialab {

/// How an estimator does at electrodes that are hidden from it, a sixth of them at a time.
struct CrossCheck {
    /// Sums over the frames of one dwell in one piece of the recording, in milliseconds.
    struct Reading {
        WallPoint place;
        double frames = 0;
        double actual = 0;
        double expected = 0; ///< By the estimator and the encoder themselves.
        double blind = 0;    ///< The error of the other channels' mean, which knows no positions.

        void add(const Reading& other, double weight = 1);
    };

    CrossCheck(const std::vector<Dwell>& dwells, const WallEstimator& estimator, Index frameCount);

    /// Whether the positions tell anything: the error is clearly under that of the channels' mean.
    bool showsSkill() const;

    /// For each point, the factor by which errors near it exceed the expected ones in that piece.
    Eigen::VectorXf factorsAt(const std::vector<WallPoint>& points, std::size_t piece) const;

    std::vector<std::vector<Reading>> readings; ///< For each of `piecesOf`.
    Reading total;
    Index channelCount = 0;
};

/// The error of `estimate`, which began at `firstFrame`, at a dwell that is its `point`.
CrossCheck::Reading compareWith(const Dwell& dwell, const WallEstimate& estimate, Index point,
                                Index firstFrame, const Eigen::VectorXcf& blind);

/// What the encoder read in that frame, as a truth to compare with.
ActivationPhase phaseRead(const PhaseTrace& trace, Index frame);

} // namespace atrialab
