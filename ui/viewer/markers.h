#pragma once

#include "ui/viewer/scenery.h"

namespace atrialab {

/// What is drawn on top of the wall, by colour.
struct Markers {
    Mesh light;
    Mesh dark;
    Mesh faulty;
};

/// Measuring electrodes are light dots on the wall; those that do not count are red ones where
/// they really are. A rotor is an arrow that turns as the wave does.
Markers markersAt(const Scenery& scenery, Index frame, bool electrodes, bool rotors);

} // namespace atrialab
