#pragma once

#include "base/progress.h"
#include "bspm/rhythm/rhythm_forest.h"

namespace atrialab {

/// What a record's labels make its rhythm, if they say.
std::optional<SurfaceRhythm> labelledRhythm(std::optional<bool> fibrillating,
                                            const Statements& statements);

struct RhythmTraining {
    int heartsEach =
        100;         ///< Simulated, of each kind of AF; a quarter as many of each other rhythm.
    Path workFolder; ///< Keeps those.
    std::uint64_t seed = 1;
};

/// From real ECGs, also with fewer leads and seconds and more noise; from simulated vests, with and
/// without ventricles; and from signals without a heart. An eighth of the patients calibrate it, as
/// if sinus rhythm and AF were equally common.
RhythmForest fitRhythmForest(const std::vector<Ecg>& ecgs, const RhythmTraining& training,
                             const Progress& progress);

} // namespace atrialab
