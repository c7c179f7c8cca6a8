#pragma once

#include "study/arrays.h"

namespace atrialab {

/// The mains hum in one window, which may have gaps: 50 and 60 Hz and two overtones of each.
/// An upstroke has much power at those frequencies, so samples count by how quiet the signal is
/// around them; and a tone that does not stand out from the noise is left out.
Signal humIn(const Signal& window);

} // namespace atrialab
