#pragma once

#include "study/arrays.h"

#include <optional>

namespace atrialab {

/// Where an electrode is over time. One entry means that it is fixed, none that it has no
/// position. A position of NaN means unknown until the next entry.
class ElectrodePath {
public:
    /// A larger step between two entries is a move to a new site, not a drift to interpolate.
    static constexpr double jumpMm = 3;

    ElectrodePath() = default;
    explicit ElectrodePath(const Vec3& fixedPosition) { append(0, fixedPosition); }

    /// Times must rise.
    void append(double timeS, const Vec3& position);

    bool empty() const { return timesS_.empty(); }
    const std::vector<double>& timesS() const { return timesS_; }
    const std::vector<Vec3>& positions() const { return positions_; }

    /// The last entry holds for the longest interval between entries; after that, nothing is known.
    std::optional<Vec3> at(double timeS) const;

private:
    std::vector<double> timesS_;
    std::vector<Vec3> positions_;
    double longestIntervalS_ = 0;
};

} // namespace atrialab
