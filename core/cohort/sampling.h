#pragma once

#include "base/random.h"
#include "mapping/methods/reconstruction_input.h"

// Virtual catheters on a fully known waveform, at the level of graph nodes.

namespace atrialab {

struct Sampling {
    enum class Layout {
        Scattered, ///< Fixed electrodes at random nodes.
        Even,      ///< Fixed electrodes as far apart as they can be.
        Regional,  ///< Fixed electrodes at random in one part of the wall.
        Sweep,     ///< One patch that goes round the same places, which cover the wall.
        Roam,      ///< One patch that moves to random places.
    };
    Layout layout = Layout::Scattered;
    double coverage = 0.1; ///< The share of nodes measured at a time.
    double dwellS = 1;
    bool reference = false; ///< A fixed electrode beside the moving patch.
    double noise = 0;       ///< White, as a share of the waveform's standard deviation.
};

inline EnumNames namesOf(Sampling::Layout /*tag*/) {
    return {"scattered", "even", "regional", "sweep", "roam"};
}

/// What such a catheter measures of `truth`.
ReconstructionInput sampleInput(const SurfaceMap& truth, const NodeSpace& space,
                                const Sampling& sampling, Random& random);

/// A catheter for training: from 1.5% to 30% coverage, fixed or moving.
Sampling drawSampling(Random& random);

/// The same waves as another simulator or patient might show them: at another rate, in another
/// shape, and at times with the local disorder of real tissue.
SurfaceMap varyWaveform(const SurfaceMap& truth, Random& random);

} // namespace atrialab
