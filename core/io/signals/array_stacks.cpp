#include "io/signals/array_stacks.h"

#include "io/channel_names.h"
#include "io/limits.h"
#include "io/movies/pixel_names.h"

namespace atrialab {
namespace {

/// Hands over each element with its three indices, in the order in which they are stored.
template <typename Put>
void forEachElement(const NumericArray& array, const Put& put) {
    const std::array sides{array.rows, array.columns, array.pages};
    const std::array<std::size_t, 3> fastestFirst{array.rowMajor ? 2U : 0U, 1,
                                                  array.rowMajor ? 0U : 2U};
    std::array<Index, 3> place{};
    std::vector<double> values;
    for (Index first = 0; first < array.count(); first += std::ssize(values)) {
        values.resize(std::min<Index>(65536, array.count() - first));
        array.load(first, values);
        for (const double value : values) {
            put(place, std::abs(value) < 1e30 ? static_cast<float>(value) : notMeasured);
            for (const std::size_t side : fastestFirst) {
                if (++place[side] < sides[side])
                    break;
                place[side] = 0;
            }
        }
    }
}

} // namespace

std::vector<std::vector<Channel>> recordsOfStack(const NumericArray& array, Index namedChannels,
                                                 const ReadOptions& options) {
    constexpr Index usualLeads = 12;
    constexpr Index fewestSamples = 100;
    const auto [leads, length] = std::minmax(array.columns, array.pages);
    const bool wantsEcgs = std::ranges::count(options.likelyChannelCounts, usualLeads) > 0;
    if ((leads != usualLeads && leads != namedChannels) || length < fewestSamples ||
        (!wantsEcgs && (options.channelsIn || array.rows == leads) && leads != namedChannels))
        return {};
    checkRecordingSize(static_cast<double>(array.rows * leads), static_cast<double>(length),
                       limits::samples);
    std::vector<Channel> blank(leads,
                               {"", unknownUnit, SignalType::Potential, Signal::Zero(length)});
    for (Index lead = 0; lead < leads; ++lead)
        blank[lead].name = numberedChannelName(lead);
    std::vector<std::vector<Channel>> records(array.rows, blank);
    const std::size_t leadSide = array.columns == leads ? 1 : 2;
    forEachElement(array, [&](const std::array<Index, 3>& place, float value) {
        records[place[0]][place[leadSide]].samples[place[3 - leadSide]] = value;
    });
    return records;
}

std::vector<Channel> pixelsOfStack(const NumericArray& array, const ReadOptions& options,
                                   std::vector<std::string>& warnings) {
    const bool plainlyFirst =
        array.columns == array.pages || array.rows > 2 * std::max(array.columns, array.pages);
    const bool likelyLast =
        !plainlyFirst &&
        (array.rows == array.columns || array.pages > 2 * std::max(array.rows, array.columns));
    const bool timeLast = options.channelsIn ? options.channelsIn == ChannelsIn::Rows : likelyLast;
    if (!options.channelsIn && !plainlyFirst)
        warnings.push_back(fmt::format("'{}' has the shape {} × {} × {}, and was taken as a movie "
                                       "with time {}; if time comes {}, give --channels-in {}.",
                                       array.name, array.rows, array.columns, array.pages,
                                       timeLast ? "last" : "first", timeLast ? "first" : "last",
                                       timeLast ? "columns" : "rows"));
    const Index columns = timeLast ? array.columns : array.pages;
    std::vector<Channel> pixels = pixelChannels(timeLast ? array.rows : array.columns, columns,
                                                timeLast ? array.pages : array.rows);
    const std::size_t rowSide = timeLast ? 0 : 1;
    forEachElement(array, [&](const std::array<Index, 3>& place, float value) {
        pixels[place[rowSide] * columns + place[rowSide + 1]].samples[place[timeLast ? 2 : 0]] =
            value;
    });
    return pixels;
}

} // namespace atrialab
