#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// Whether a virtual patient's tissue has a driver of this kind within 10 mm: the one that it was
/// given, or a rotor or a circuit that is there half of the time. Without a kind, any counts.
bool hasDriverAt(const SurfaceMap& truth, const Vec3& position,
                 std::optional<DriverKind> kind = {});

} // namespace atrialab
