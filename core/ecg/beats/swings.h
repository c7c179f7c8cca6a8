#pragma once

#include "ecg/beats/beats.h"

#include <array>

namespace atrialab {

/// 1 within `reach` samples of the QRS's middle, and 0 five samples further.
Signal nearQrs(float reach);

/// The ways in which a beat's QRS swings: in each lead, its size and its time.
class SwingBasis {
public:
    explicit SwingBasis(const Frames& beat);

    /// What that relative change in size, and that shift in samples, add to the beat.
    Frames changeBy(const Eigen::RowVectorXf& sizesThenShifts) const;
    /// [time, way]: how far `rest` goes each way around those times, less the mean. It is in mV, so
    /// that small leads count little.
    Frames changesIn(const Frames& rest, const BeatTimes& times) const;
    /// Of each way: the mV of a change by one.
    const Eigen::RowVectorXf& sizes() const { return sizes_; }

private:
    std::array<Frames, 2> waves_;
    Eigen::RowVectorXf sizes_;
};

/// Each lead's change in size and then its shift, in that beat.
Eigen::RowVectorXf swingOf(const Beat& beat, const BeatShapes& shapes);

} // namespace atrialab
