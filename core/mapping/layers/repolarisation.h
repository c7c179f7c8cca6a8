#pragma once

#include "mapping/layers/fields.h"

namespace atrialab {

/// Each node's median time from an activation until it has fallen by 80% of that beat's height. The
/// map must hold potentials.
Field apdField(const MapSources& sources);

} // namespace atrialab
