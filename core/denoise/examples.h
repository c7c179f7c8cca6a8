#pragma once

#include "base/random.h"
#include "denoise/beat_library.h"
#include "denoise/recorded_noise.h"
#include "denoise/window.h"

namespace atrialab {

/// Noisy windows with what they should become.
struct TrainingExamples {
    PreparedWindows windows;
    Frames clean;  ///< [window, sample], in each window's own units.
    Signal scales; ///< Turn those units into shares of the clean beat's height.
    Frames calm;   ///< 1 away from upstrokes and transients, 0 near them.
    /// Weights that sum to 1 in each window, over the samples where rest and the crest are read.
    Frames atRest;
    Frames atCrest;
    Frames level;   ///< Of the clean beat, from 0 at rest to 1 at the crest.
    Frames falling; ///< 1 where durations are read.
};

/// 32 new examples. If there are `patients`, half come from them; the simulated half keeps a
/// network from forgetting the sick beats that a lab's own may lack.
TrainingExamples drawExamples(const std::vector<PatientBeats>& patients,
                              const std::vector<RecordedNoise>& noises, Random& random);

} // namespace atrialab
