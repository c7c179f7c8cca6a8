#pragma once

#include "io/files.h"
#include "mapping/validation/reconstruction.h"

namespace atrialab {

struct FineTuning {
    Index mostSteps = 96; ///< 0 uses the trained weights as they are.
    std::uint64_t seed = 1;
    std::string device = "cpu";
    bool graph = true; ///< False cuts every edge, to measure what they are worth.
};

/// FibMap, fitted to one recording from its measurements alone: some are hidden and predicted,
/// and the held-out ones say when to stop.
FittedMethod fitFibMap(const Path& modelPath, const ReconstructionInput& input,
                       const HeldOut& heldOut, const FineTuning& settings,
                       const Progress& progress = {});

Provenance tuningProvenance(const Path& modelPath, const FineTuning& settings, Index stepsKept);

/// The weights for potentials that come with the program.
Path shippedFibMapPath();

} // namespace atrialab
