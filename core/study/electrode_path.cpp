#include "study/electrode_path.h"

#include <algorithm>

namespace atrialab {

void ElectrodePath::append(double timeS, const Vec3& position) {
    if (!empty())
        longestIntervalS_ = std::max(longestIntervalS_, timeS - timesS_.back());
    timesS_.push_back(timeS);
    positions_.push_back(position);
}

std::optional<Vec3> ElectrodePath::at(double timeS) const {
    // Positions and signals are sampled apart, and their times are rounded apart.
    constexpr double leadInS = 0.05;
    constexpr double roundingS = 1e-6;
    if (empty())
        return std::nullopt;
    const bool fixed = timesS_.size() == 1;
    if (!fixed && (timeS < timesS_.front() - leadInS || timeS > timesS_.back() + longestIntervalS_))
        return std::nullopt;

    const auto next = std::ranges::upper_bound(timesS_, timeS + roundingS) - timesS_.begin();
    Vec3 position = positions_[std::max<Index>(next - 1, 0)];
    if (!position.allFinite())
        return std::nullopt;
    if (next > 0 && next < std::ssize(timesS_) && (positions_[next] - position).norm() < jumpMm) {
        const double share = (timeS - timesS_[next - 1]) / (timesS_[next] - timesS_[next - 1]);
        position += share * (positions_[next] - position);
    }
    return position;
}

} // namespace atrialab
