#pragma once

#include "mapping/methods/cycle_template.h"

#include <mutex>

namespace atrialab {

/// Lets each node's lag behind the shared clock change slowly, as it does when a rotor drifts or
/// two regions run at slightly different rates. The changes are kriged over wall and time together,
/// so a visit also tells of its surroundings, before and after.
class LocalClocks {
public:
    /// Keeps references to both.
    LocalClocks(const ReconstructionInput& input, const CycleTemplate& cycles);

    /// Each node's amplitude and phase. Several threads may ask at once.
    Eigen::VectorXcf phasorsAt(Index frame) const;

private:
    /// Some hundred cycles are solved at a time, when first asked for: a trial needs only its own.
    struct Part {
        std::once_flag solved;
        Eigen::MatrixXcf changes; ///< [node, block]
    };

    Eigen::VectorXcf changesIn(Index block) const;

    const ReconstructionInput& input_;
    const CycleTemplate& cycles_;
    Index blockFrames_;
    Index blockCount_;
    mutable std::vector<Part> parts_;
};

} // namespace atrialab
