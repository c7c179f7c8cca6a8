#pragma once

#include "study/arrays.h"

#include <deque>

namespace atrialab {

/// Where a table's rows lie on an even clock.
struct RowClock {
    Timeline timeline;
    std::vector<Index> samples; ///< Of each row; empty if no row is missing.
};

/// The rising times of a table's rows. They take no memory while they are exactly even.
class RowTimes {
public:
    void add(double timeS);
    bool empty() const { return count_ == 0; }
    double lastS() const { return lastS_; }

    /// Of two rows or more. Rounded times are tolerated and missing rows become gaps; uneven times
    /// are refused.
    RowClock clock() const;

private:
    double meanStepS() const { return (lastS_ - firstS_) / static_cast<double>(count_ - 1); }

    Index count_ = 0;
    double firstS_ = 0;
    double lastS_ = 0;
    std::deque<double> unevenS_; ///< All times, once one has left the line.
};

/// The roundest rate that moves the last sample by no more than a twentieth of a step.
double roundedRate(double rateHz, Index sampleCount);

} // namespace atrialab
