#pragma once

#include "mapping/activation/dwells.h"

#include <functional>

namespace atrialab {

/// Activation phase at some points of the wall. Arrays are [frame, point].
struct WallEstimate {
    /// Nothing is known yet.
    WallEstimate(Index frames, Index points)
        : phasors(Eigen::MatrixXcf::Zero(frames, points)),
          errorMs(Eigen::MatrixXf::Constant(frames, points, missedActivationMs)),
          rotorOdds{Eigen::MatrixXf::Zero(frames, points), Eigen::MatrixXf::Zero(frames, points)} {}

    Eigen::MatrixXcf phasors; ///< Zero where no electrode is near.
    Eigen::MatrixXf errorMs;  ///< The expected timing error.

    /// The chance of a rotor within 10 mm that turns counter-clockwise, and clockwise.
    std::array<Eigen::MatrixXf, 2> rotorOdds;

    Frames states; ///< [frame, unit]: the network's hidden state, averaged over the points.
    Frames traits; ///< [1, trait] of the dwells.
};

/// Estimates the points during the frames, from the dwells. Several threads may call it at once.
using WallEstimator = std::function<WallEstimate(
    const std::vector<Dwell>& dwells, const std::vector<WallPoint>& points, Span frames)>;

/// A recording is worked in pieces of about 4 s, each with its own traits, so a rhythm may change.
inline std::vector<Span> piecesOf(Index frameCount) {
    const Index count = std::max<Index>(1, (frameCount + 200) / 400);
    const Index length = ((frameCount - 1) / (4 * count) + 1) * 4;
    std::vector<Span> pieces;
    for (Index first = 0; first < frameCount; first += length)
        pieces.push_back({first, std::min(frameCount, first + length)});
    return pieces;
}

} // namespace atrialab
