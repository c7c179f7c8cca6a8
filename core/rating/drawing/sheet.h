#pragma once

#include "ecg/paper_layout.h"
#include "rating/files/pack.h"

namespace atrialab::rating {

/// A tracing on paper, with the scales that callipers need.
struct Sheet {
    Paper paper; ///< Of a phase map, only the size.
    double mmPerS = 0;
    double mmPerMv = 0; ///< Zero if the height has no unit.
};

Sheet sheetOf(ItemKind kind, const Tracing& tracing);

} // namespace atrialab::rating
