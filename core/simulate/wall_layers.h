#pragma once

#include "simulate/pickup.h"
#include "study/mesh.h"

namespace atrialab {

/// The potential that electrodes see of a phenomenological model's wave.
///
/// Such a cell takes several milliseconds to fire and falls back abruptly, which would give wide
/// deflections and large repolarisation waves. So each activation sets off an atrial shape, a fast
/// rise and a slow fall. The wall's outer layer follows after a lag that varies from place to
/// place, and in fibrillation from beat to beat.
class WallLayers {
public:
    WallLayers(const Mesh& mesh, bool fibrillating, const Pickup& pickup, Random random);

    /// Replaces the next [millisecond, vertex] potentials.
    void reshape(Frames& potentials);

private:
    using Row = Eigen::Array<float, 1, Eigen::Dynamic>;

    Pickup pickup_;
    float longestLagMs_;
    double lagChangeHz_;
    Eigen::Matrix2Xf lagPatterns_;
    Frames rises_; ///< A ring of the coming milliseconds.
    Row excited_;
    Row source_;
    Index nowMs_ = 0;
};

} // namespace atrialab
