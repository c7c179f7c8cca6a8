#pragma once

#include "mapping/layers/map_sources.h"

#include <set>

namespace atrialab {

using ChannelNames = std::set<std::string>;

/// The channels that a user kept out of the map.
ChannelNames channelsLeftOutOf(const MapSources& sources);

} // namespace atrialab
