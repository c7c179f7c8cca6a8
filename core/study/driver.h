#pragma once

#include "base/enum_names.h"
#include "study/arrays.h"

namespace atrialab {

/// `Reentry` circles a vein, a valve or a scar.
enum class DriverKind { Rotor, Focus, Reentry };
inline EnumNames namesOf(DriverKind /*tag*/) {
    return {"rotor", "focus", "reentry"};
}

/// A place that keeps a rhythm going.
struct Driver {
    DriverKind kind = DriverKind::Rotor;
    Vec3 position = Vec3::Zero();
    double radiusMm = 0;
    double cycleMs = 0;
};

} // namespace atrialab
