#pragma once

#include "ui/common/viewer/colouring.h"
#include "ui/common/viewer/markers.h"

namespace atrialab {

/// `markers`, and if the colouring's field has directions, an arrow at each node that is shown. The
/// steadier the waves' way, the longer it is.
Markers withDirectionArrows(Markers markers, const Colouring& colouring);

} // namespace atrialab
