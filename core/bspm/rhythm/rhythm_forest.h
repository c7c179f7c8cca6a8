#pragma once

#include "bspm/rhythm/surface_beats.h"
#include "forest/forest.h"
#include "io/files.h"

namespace atrialab {

/// The first step's answer. `Other` is any other rhythm, such as a paced one.
enum class SurfaceRhythm { Sinus, Af, Flutter, Other, Unknown };

inline EnumNames namesOf(SurfaceRhythm /*tag*/) {
    return {"sinus", "af", "flutter", "other", "unknown"};
}

/// With `Unknown`, which the forest learns from signals that hold no heart.
inline constexpr int surfaceRhythmCount = 5;

using RhythmShares = Eigen::Matrix<float, 1, surfaceRhythmCount>;

struct RhythmAnswer {
    SurfaceRhythm rhythm = SurfaceRhythm::Unknown;
    RhythmShares probabilities = RhythmShares::Unit(surfaceRhythmCount - 1);
    std::string reason; ///< Why it is unknown.

    /// "af (0.97)", or "unknown (why)".
    std::string inWords() const;
};

/// The likeliest rhythm, if that is likely enough.
RhythmAnswer answerFrom(const RhythmShares& probabilities);

/// The trees' mean shares, scaled by `weights` after being raised to `sharpness`.
struct RhythmForest {
    Forest forest;
    double sharpness = 1;
    RhythmShares weights = RhythmShares::Ones();
    Provenance provenance;

    RhythmShares calibrated(const RhythmShares& shares) const;
    RhythmAnswer judge(const SurfaceBeats& found) const;
};

void writeRhythmForest(const Path& path, const RhythmForest& model);

/// An empty path means the shipped one.
RhythmForest readRhythmForest(const Path& path = {});

} // namespace atrialab
