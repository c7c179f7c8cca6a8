#include "mapping/layers/channel_choice.h"

namespace atrialab {

ChannelNames channelsLeftOutOf(const MapSources& sources) {
    if (!sources.map || !sources.map->provenance.contains("excluded_channels"))
        return {};
    // Searched for rather than split, as a name may itself hold a comma.
    const std::string list = ", " + sources.map->provenance.at("excluded_channels") + ", ";
    ChannelNames names;
    for (const Channel& channel : sources.recording->header.channels)
        if (list.find(", " + channel.name + ", ") != std::string::npos)
            names.insert(channel.name);
    return names;
}

} // namespace atrialab
