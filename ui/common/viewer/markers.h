#pragma once

#include "ui/common/viewer/shown_track.h"

namespace atrialab {

/// Shapes that are drawn on top of the wall.
struct Markers {
    Mesh mesh;
    std::vector<QRgb> colours; ///< Of its vertices.
};

struct Dot {
    Vec3 centre;
    double radiusMm;
    QRgb colour;

    bool operator==(const Dot&) const = default;
};

/// Measuring electrodes are white dots on the wall; those that do not count are red ones where
/// they really are.
std::vector<Dot> electrodeDots(const ViewModel& viewModel, double timeS);

Markers dotMarkers(const std::vector<Dot>& dots);

/// A singularity is an arrow that turns as the wave does; its trail is where it was in the last
/// half second. The selected one is ringed, and outside its life leaves just the ring.
Markers trackMarkers(const ViewModel& viewModel, const ShownTracks& tracks, double timeS,
                     bool trails);

} // namespace atrialab
