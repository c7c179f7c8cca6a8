#pragma once

#include "rating/files/pack.h"
#include "study/mesh.h"

// A phase map is drawn flat and without a graphics card, so that the window, a web page and a
// printer all show the same picture.

namespace atrialab::rating {

inline constexpr double phaseSheetWidthMm = 200;
inline constexpr double phaseSheetHeightMm = 100;
inline constexpr int phaseLevels = 64;
inline constexpr double phaseFramesPerS = 10; ///< When played.

/// `Tracing::wall` for the mesh, seen from its two broadest sides.
Frames flattenedWall(const Mesh& mesh);

/// Red, green and blue up to 255: one for each level, then one for no phase, then the background.
std::vector<std::array<int, 3>> phasePalette();

/// [row, column] of 0xffRRGGBB.
RowMatrix<std::uint32_t> phasePicture(const Tracing& tracing, Index frame, int pixelsPerMm);

} // namespace atrialab::rating
