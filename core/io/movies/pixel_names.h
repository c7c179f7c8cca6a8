#pragma once

#include "study/recording.h"

#include <fmt/format.h>

// A movie or an electrode grid is read as a recording with a channel for each pixel. The channels'
// names keep the layout, so that it also passes through tables and other formats.

namespace atrialab {

/// "r1c1" for the top left pixel, whose row and column are 0 here.
inline std::string pixelName(Index row, Index column) {
    return fmt::format("r{}c{}", row + 1, column + 1);
}

struct PixelPlace {
    Index row = 0;
    Index column = 0;
};

/// Of each channel. Empty unless all are named as pixels.
std::vector<PixelPlace> pixelPlacesOf(const Recording& recording);

/// Row by row, each with that many samples that are not measured yet.
std::vector<Channel> pixelChannels(Index rows, Index columns, Index frames);

} // namespace atrialab
