#pragma once

#include "mapping/layers/fields.h"

namespace atrialab {

Field dominantFrequencyField(const MapSources& sources);
Field cycleLengthField(const MapSources& sources);
Field activationField(const MapSources& sources);
Field velocityField(const MapSources& sources);

} // namespace atrialab
