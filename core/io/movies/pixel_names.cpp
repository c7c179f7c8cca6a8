#include "io/movies/pixel_names.h"

#include "io/limits.h"
#include "io/read_options.h"

#include <charconv>

namespace atrialab {

std::vector<PixelPlace> pixelPlacesOf(const Recording& recording) {
    constexpr Index longestSide = 100'000;
    std::vector<PixelPlace> places;
    for (const Channel& channel : recording.channels) {
        const std::string& name = channel.name;
        const std::size_t mark = name.find('c');
        if (!name.starts_with('r') || mark == std::string::npos)
            return {};
        PixelPlace& place = places.emplace_back();
        std::from_chars(name.data() + 1, name.data() + mark, place.row);
        std::from_chars(name.data() + mark + 1, name.data() + name.size(), place.column);
        if (std::min(place.row, place.column) < 1 ||
            std::max(place.row, place.column) > longestSide)
            return {};
        place = {place.row - 1, place.column - 1};
        if (name != pixelName(place.row, place.column))
            return {};
    }
    return places;
}

std::vector<Channel> pixelChannels(Index rows, Index columns, Index frames) {
    checkRecordingSize(static_cast<double>(rows) * static_cast<double>(columns),
                       static_cast<double>(frames), limits::samples);
    std::vector<Channel> channels;
    channels.reserve(rows * columns);
    for (Index pixel = 0; pixel < rows * columns; ++pixel)
        channels.push_back({pixelName(pixel / columns, pixel % columns), unknownUnit,
                            SignalType::Potential, Signal::Constant(frames, notMeasured)});
    return channels;
}

} // namespace atrialab
