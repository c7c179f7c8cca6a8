#include "ecg/beats/swings.h"

namespace atrialab {

Signal nearQrs(float reach) {
    return Signal::NullaryExpr(beatSampleCount, [&](Index sample) {
        const auto away = static_cast<float>(std::abs(sample - beatCentre - 1));
        return std::clamp((reach + 5 - away) / 5, 0.F, 1.F);
    });
}

SwingBasis::SwingBasis(const Frames& beat)
    : waves_{nearQrs(6).asDiagonal() * beat, nearQrs(6).asDiagonal() * slopesOf(beat)},
      sizes_(2 * beat.cols()) {
    for (Index first = 0; const Frames& wave : waves_) {
        const Eigen::RowVectorXf powers = wave.colwise().squaredNorm();
        sizes_.segment(first, beat.cols()) =
            (powers.array() + 0.02F * powers.mean() + 1e-9F).sqrt();
        first += beat.cols();
    }
}

Frames SwingBasis::changeBy(const Eigen::RowVectorXf& sizesThenShifts) const {
    const Index leadCount = waves_[0].cols();
    return waves_[0] * sizesThenShifts.head(leadCount).asDiagonal() +
           waves_[1] * sizesThenShifts.tail(leadCount).asDiagonal();
}

Frames SwingBasis::changesIn(const Frames& rest, const BeatTimes& times) const {
    Frames changes(times.size(), sizes_.size());
    for (Index row = 0; row < changes.rows(); ++row) {
        const Frames around = rowsFrom(rest, times[row] - beatCentre, beatSampleCount);
        changes.row(row) << around.cwiseProduct(waves_[0]).colwise().sum(),
            around.cwiseProduct(waves_[1]).colwise().sum();
    }
    return centredLeads(changes) * sizes_.cwiseInverse().asDiagonal();
}

Eigen::RowVectorXf swingOf(const Beat& beat, const BeatShapes& shapes) {
    const Eigen::Map<const Frames> both(shapes.swings.data(), 2, 2 * shapes.swings.cols());
    return beat.swings[0] * both.row(0) + beat.swings[1] * both.row(1);
}

} // namespace atrialab
