#pragma once

#include "base/error.h"

// Far above real use: they keep a damaged header from taking all memory or disk space.

namespace atrialab {

namespace limits {
inline constexpr double samples = 4e9; ///< Of all a recording's channels together.
inline constexpr double channels = 2e6;
inline constexpr double lineBytes = 256e6;
inline constexpr int nesting = 32; ///< Of folders, XML elements and MATLAB structures.
inline constexpr int nestedArchives = 3;
inline constexpr std::size_t files = 1'000'000;

/// Compressed data may grow to this size, and beyond it only by `expansion` times its own.
inline constexpr double freelyExpandedBytes = 256e6;
inline constexpr double expansion = 500;
} // namespace limits

inline double mostExpandedBytes(double compressedBytes) {
    return limits::freelyExpandedBytes + limits::expansion * compressedBytes;
}

/// Before allocating. `stored` is how many samples the file really holds; the rest are gaps.
inline void checkRecordingSize(double channels, double samplesEach, double stored) {
    if (!(channels <= limits::channels && channels * samplesEach <= limits::samples))
        throw Error("{:.0f} channels of {:.0f} samples are more than the limit of {:.0f} channels "
                    "and {:.0f} samples in all; split the recording",
                    channels, samplesEach, limits::channels, limits::samples);
    if (channels * samplesEach > 5e7 + 1000 * stored)
        throw Error("the recording would have {:.0f} samples, of which only {:.0f} are stored; its "
                    "times or counts seem damaged",
                    channels * samplesEach, stored);
}

} // namespace atrialab
