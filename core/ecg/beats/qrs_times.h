#pragma once

#include "ecg/ecg.h"

// Times are in samples at 100 Hz, and need not be whole: half a sample changes how a QRS looks.

namespace atrialab {

using BeatTimes = std::vector<double>;

inline constexpr Index qrsReach = 9;
inline constexpr Index qrsLength = 2 * qrsReach + 1;

struct Beat {
    double time = 0;      ///< Of the middle of its QRS.
    bool unusual = false; ///< Its shape is not that of most beats, as a ventricular beat's is not.
    /// How far it has gone in each of the two ways in which the record's QRS varies most.
    std::array<float, 2> swings{};
};

using Beats = std::vector<Beat>;

/// The beats whose QRS lies wholly within [sample, lead], of any length and any leads.
Beats findBeats(const Frames& leads);

BeatTimes timesOf(const Beats& beats);

inline BeatTimes findQrsTimes(const Frames& leads) {
    return timesOf(findBeats(leads));
}

/// Of at least two beats.
double meanInterval(const BeatTimes& times);

/// Between each beat and the next.
Eigen::ArrayXd intervalsOf(const BeatTimes& times);

/// `count` rows from the time `first` on, by Lanczos interpolation. The first and last row go on.
Frames rowsFrom(const Frames& leads, double first, Index count);

/// Adds `shape` with its first row at the time `start`.
void addShapeAt(Frames& leads, const Frames& shape, double start);

/// The change of each lead in a sample.
Frames slopesOf(const Frames& leads);

} // namespace atrialab
