#pragma once

#include <Eigen/Dense>

#include <algorithm>
#include <limits>
#include <numbers>
#include <vector>

namespace atrialab {

using Index = Eigen::Index;
using Vec3 = Eigen::Vector3d;

/// One channel over time.
using Signal = Eigen::VectorXf;

template <typename Scalar>
using RowMatrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// [frame, node] or [frame, channel].
using Frames = RowMatrix<float>;

inline constexpr float notMeasured = std::numeric_limits<float>::quiet_NaN();
inline constexpr double pi = std::numbers::pi;

/// Samples `first` up to, but without, `end`.
struct Span {
    Index first = 0;
    Index end = 0;

    Index size() const { return end - first; }
    bool contains(Index sample) const { return first <= sample && sample < end; }
    bool operator==(const Span&) const = default;
};

/// Its size is not positive if the two do not meet.
inline Span overlap(Span first, Span second) {
    return {std::max(first.first, second.first), std::min(first.end, second.end)};
}

/// The longest spans of 0 to `count` throughout which `holds(index)` is true.
template <typename Predicate>
std::vector<Span> spansWhere(Index count, const Predicate& holds) {
    std::vector<Span> spans;
    for (Index index = 0; index < count; ++index) {
        if (!holds(index))
            continue;
        if (spans.empty() || spans.back().end != index)
            spans.push_back({index, index});
        ++spans.back().end;
    }
    return spans;
}

inline std::vector<Span> measuredSpans(const Signal& signal) {
    return spansWhere(signal.size(), [&](Index sample) { return std::isfinite(signal[sample]); });
}

/// A copy of `signal` in which `change` has replaced each stretch between gaps.
template <typename Change>
Signal transformStretches(Signal signal, const Change& change) {
    for (const Span span : measuredSpans(signal))
        signal.segment(span.first, span.size()) = change(signal.segment(span.first, span.size()));
    return signal;
}

/// Evenly spaced times.
struct Timeline {
    double rateHz = 1;
    double startS = 0;

    double timeS(Index sample) const { return startS + static_cast<double>(sample) / rateHz; }
    Index samplesIn(double seconds) const { return std::lround(seconds * rateHz); }
    Index nearestSample(double timeS) const { return samplesIn(timeS - startS); }
    double secondsIn(Index samples) const { return static_cast<double>(samples) / rateHz; }
};

} // namespace atrialab
