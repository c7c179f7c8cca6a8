#pragma once

#include "base/random.h"
#include "ecg/ecg.h"

namespace atrialab {

/// What a faulty generator, converter or recorder does to an ECG.
enum class Damage {
    DeadStretch,
    StraightSegments,
    Clipped,
    Coarse,
    Spliced,
    Backwards,
    ShuffledLeads,
    CopiedLeads,
    Slowed
};

inline EnumNames namesOf(Damage /*tag*/) {
    return {"a dead stretch", "straight lines for waves",    "clipped peaks",
            "coarse steps",   "pieces out of order",         "running backwards",
            "shuffled leads", "leads that copy one another", "the wrong speed"};
}

/// Of [sample, lead] in mV, to a random degree that no reader could miss.
Frames damagedBy(Damage damage, Frames millivolts, Random& random);

/// With wander, electrode motion, muscle or hum, as much as a ward still accepts.
Frames withOrdinaryNoise(const Frames& millivolts, Random& random);

/// Whether at least two of the independent leads stand still for one and a half seconds.
bool hasDeadStretch(const Frames& millivolts);

} // namespace atrialab
