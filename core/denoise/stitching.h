#pragma once

#include "denoise/beats.h"
#include "denoise/window.h"

namespace atrialab {

/// As `CleanedWindows`, but for each sample and in the signal's unit.
struct CleanedSignal {
    Signal clean;
    Signal spread;
};

/// Covers a signal of any length with windows, and joins what a model makes of them.
class WindowCover {
public:
    /// `signal` is upright and may have gaps. Each upstroke gets a window of its own.
    WindowCover(Signal signal, const std::vector<Upstroke>& upstrokes);

    Index count() const { return std::ssize(starts_); }

    void appendTo(PreparedWindows& windows) const;

    /// From the model's rows for these windows, which start at `first`. A lone window keeps only
    /// its mean. Several keep their drift too, so that they agree where one fades into the next.
    CleanedSignal joined(const PreparedWindows& windows, const CleanedWindows& cleaned,
                         Index first) const;

private:
    Signal signal_;
    std::vector<Index> starts_;
    float leastHeight_ = 0;
};

} // namespace atrialab
