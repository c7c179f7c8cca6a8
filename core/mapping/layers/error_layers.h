#pragma once

#include "mapping/layers/fields.h"

namespace atrialab {

// Against a virtual patient's truth.
Field valueErrorField(const MapSources& sources);
Field phaseErrorField(const MapSources& sources);

} // namespace atrialab
