#pragma once

#include "study/arrays.h"

namespace atrialab {

struct CancelledVentricles {
    std::vector<Index> beats;       ///< Their samples.
    bool haveSeveralShapes = false; ///< Then some complexes are left.
    bool leftIrregular = false;     ///< Complexes at irregular times were too unalike to cancel.
};

/// Subtracts the typical QRST complex from [sample, lead] signals at each beat. Leads that hold
/// only the atrium are left as they are, P waves too.
CancelledVentricles cancelVentricles(Frames& leads, double rateHz);

} // namespace atrialab
