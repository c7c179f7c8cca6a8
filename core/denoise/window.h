#pragma once

#include "denoise/outline.h"

#include <functional>

namespace atrialab {

/// What a network sees at once, and where in it an upstroke belongs.
inline constexpr Index windowMs = 370;
inline constexpr Index leadInMs = 50;

/// With a gap for whatever lies beyond the signal's end.
Signal windowFrom(const Signal& signal, Index start);

/// A window in units of its own height, and taken apart so that a network has little left to do.
struct PreparedWindow {
    /// The four bands add up to all of `Dehummed` but its slowest part.
    enum Layer { Dehummed, Spikes, FastBand, MiddleBand, SlowBand, Surprise, Known, NoiseLevel };
    static constexpr Index layerCount = NoiseLevel + 1;
    static constexpr Index bandCount = 4;
    static constexpr Index patchMs = 4;
    static constexpr Index paddedMs = 384;

    /// `window` may have gaps. `leastHeight` keeps the noise of a diastole from being scaled up.
    explicit PreparedWindow(const Signal& window, float leastHeight = 0);

    Signal toOwnUnits(const Signal& signal) const { return (signal.array() - offset) / height; }
    Signal toSignalUnits(const Signal& own) const { return own.array() * height + offset; }

    float offset = 0;
    float height = 1;
    Signal plain;   ///< With its hum, and zero in its gaps: the input of the paper's network.
    Frames patches; ///< [patch, layer and sample]
};

using PreparedWindows = std::vector<PreparedWindow>;

/// A network states its doubt for steps of this length.
inline constexpr Index spreadStepMs = 16;

/// Both are in each window's own units.
struct CleanedWindows {
    Frames clean; ///< [window, sample]
    /// [window, step]: the expected size of the error in a sample's level between rest and crest,
    /// which is the error that moves a duration.
    Frames spread;
};

/// Several threads may call it at once.
using WindowModel = std::function<CleanedWindows(const PreparedWindows& windows)>;

/// The windows' patches, one below another.
Frames stackedPatches(const PreparedWindows& windows);

} // namespace atrialab
