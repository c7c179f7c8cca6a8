#pragma once

#include "base/random.h"
#include "simulate/cells.h"

namespace atrialab {

/// What a rotor does in a tissue: stay in place, wander, or keep breaking into new wavelets.
enum class RotorBehaviour { Stable, Meandering, Breakup };
inline EnumNames namesOf(RotorBehaviour /*tag*/) {
    return {"stable", "meandering", "breakup"};
}

/// A model's parameters for an atrium remodelled by fibrillation.
struct AtrialCell {
    Cell cell;
    double diffusivity = 0;        ///< In mm²/ms, for a rotor's wavelength of about 70 mm.
    float leastRefractoriness = 0; ///< With a lower factor, waves would fade out.
};

/// The behaviours for which a model has parameters, the calmest first.
std::vector<RotorBehaviour> behavioursOf(CellModel model);

AtrialCell drawAtrialCell(CellModel model, RotorBehaviour behaviour, Random& random);

/// With another speed of upstroke, and another restitution of velocity.
AtrialCell varied(AtrialCell atrial, Random& random);

} // namespace atrialab
