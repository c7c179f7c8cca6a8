#pragma once

#include "base/enum_names.h"
#include "study/arrays.h"

namespace atrialab {

/// A point that the wave circles, in one frame.
struct Singularity {
    Index frame = 0;
    Vec3 position = Vec3::Zero();
    int charge = 0; ///< +1 where the wave turns counter-clockwise seen from outside.
    double confidence = 1;
    double probability = notMeasured; ///< That the rotor is true; NaN if the method cannot say.
};

/// Only rotors are shown by default. The others last less than one rotation, lie where the data
/// does not support the map, or circle a vein or valve.
enum class TrackKind { Rotor, Brief, Unsupported, Anatomical };
inline EnumNames namesOf(TrackKind /*tag*/) {
    return {"rotor", "brief", "unsupported", "anatomical"};
}

/// One singularity through consecutive frames.
struct Track {
    TrackKind kind = TrackKind::Rotor;
    std::vector<Singularity> points;

    int charge() const { return points.front().charge; }

    const Singularity* at(Index frame) const {
        const Index offset = frame - points.front().frame;
        return offset >= 0 && offset < std::ssize(points) ? &points[offset] : nullptr;
    }
};

} // namespace atrialab
