#pragma once

#include "mapping/activation/activation_phase.h"
#include "mapping/activation/wall_points.h"
#include "study/recording.h"

namespace atrialab {

/// What the encoder reads from an uninterrupted piece of one electrogram, frame by frame.
struct PhaseTrace {
    Index channel = 0;
    bool bipolar = false;
    Span frames;
    Eigen::VectorXcf local;    ///< Activation phase under the electrode; shorter where unsure.
    Eigen::VectorXcf surround; ///< Its mean over the wall about 8 mm away.
    Signal errorMs;            ///< The expected timing error of `local`.

    /// The row of a frame, or of the nearest one that the trace has.
    Index rowOf(Index frame) const {
        return std::clamp(frame, frames.first, frames.end - 1) - frames.first;
    }
    Phasor at(Index frame) const { return local[rowOf(frame)]; }
};

/// Frames of a trace in which its electrode stays in one place.
struct Dwell {
    const PhaseTrace* trace = nullptr;
    Span frames;
    WallPoint place;
};

/// Further from the nearest electrode, the network is not asked.
inline constexpr float networkReachMm = 32;

bool isWithin(float reachMm, const WallPoint& point, const std::vector<Dwell>& dwells);

/// Follows each electrode over the graph. The result points into `traces`.
std::vector<Dwell> findDwells(const std::vector<PhaseTrace>& traces, const Timeline& timeline,
                              const Recording& recording, const Mesh& graph,
                              const std::vector<WallPoint>& nodes);

} // namespace atrialab
