#pragma once

#include "mapping/layers/fields.h"

namespace atrialab {

Field valuesField(const MapSources& sources);
Field measuredField(const MapSources& sources);
Field coverageField(const MapSources& sources);
Field intervalWidthField(const MapSources& sources);
Field uncertaintyField(const MapSources& sources);

} // namespace atrialab
