#pragma once

#include "base/progress.h"
#include "mapping/validation/hold_out.h"

namespace atrialab {

inline constexpr const char* onlyMeasuredConclusion =
    "Not reliable between the electrodes; read only the sites that were measured.";

inline constexpr std::size_t fewestSites = 3;
void requireEnoughSites(std::size_t sites);

/// Refuses observations that are too few to reconstruct from, and says what is needed.
void requireEnoughData(const Observations& observations);

/// Measurements that a method is not fitted to, and trials on them.
struct HeldOut {
    HeldOut(const ReconstructionInput& input, Random random);

    VisitSplit split;
    std::vector<HoldOutWindow>
        stopping; ///< For choices: when to stop fine-tuning, and what to blend.
    std::vector<HoldOutWindow> checking; ///< For the self-check and the intervals.
};

/// What is known to be wrong before any check.
struct Doubts {
    bool positions = false;   ///< Only the measured sites are supported then.
    std::vector<Span> frames; ///< Nothing is supported in these.
};

/// Runs `method` on the whole recording, and returns an imputed map in the recording's units.
/// Measured samples are kept. The map checks itself on the held-out measurements: its intervals
/// are calibrated on them, and its support is what the intervals then leave.
SurfaceMap reconstruct(const ReconstructionInput& input, const Method& method,
                       const HeldOut& heldOut, const Doubts& doubts = {},
                       const Progress& progress = {});

} // namespace atrialab
