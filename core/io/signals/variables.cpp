#include "io/signals/variables.h"

#include "io/channel_names.h"
#include "io/limits.h"
#include "io/origin_note.h"
#include "io/questions.h"
#include "io/signals/array_stacks.h"
#include "io/tables/headings.h"
#include "io/tables/row_times.h"

namespace atrialab {
namespace {

/// Shorter arrays are settings and lists, unless the file has nothing else.
constexpr Index fewestSignalSamples = 16;

std::string fieldOf(const std::string& name) {
    return name.substr(name.rfind('.') + 1);
}

/// How near a variable of one of these names lies to the array: most if in the same structure, less
/// in one around it, and least in a structure beside an array at the top. Zero if it does not
/// describe it.
std::size_t nearnessOf(const std::string& name, const std::set<std::string>& keys,
                       const NumericArray& array) {
    if (!keys.contains(keyOf(fieldOf(name))))
        return 0;
    if (const std::string scope = name.substr(0, name.rfind('.') + 1);
        array.name.starts_with(scope))
        return 2 + scope.size();
    return holds(array.name, ".") ? 0 : 1;
}

/// Of those that are nearest to the array. None if they differ.
template <typename Value>
std::optional<Value> agreedAmong(const std::multimap<std::size_t, Value>& byNearness) {
    if (byNearness.empty() || byNearness.rbegin()->first == 0)
        return std::nullopt;
    const auto [first, end] = byNearness.equal_range(byNearness.rbegin()->first);
    const bool agree = std::all_of(
        first, end, [&](const auto& other) { return other.second == byNearness.rbegin()->second; });
    return agree ? std::optional(first->second) : std::nullopt;
}

std::vector<double> valuesOf(const NumericArray& array) {
    std::vector<double> values(array.count());
    array.load(0, values);
    return values;
}

std::optional<TimeColumn> asTimes(const NumericArray& array) {
    return std::min(array.rows, array.columns) == 1 ? findTimeColumn({fieldOf(array.name)})
                                                    : std::nullopt;
}

std::vector<std::string> textAbout(const NumericArray& array, const Variables& variables,
                                   const std::set<std::string>& keys) {
    std::multimap<std::size_t, std::vector<std::string>> found;
    // Different names, such as `labels` and `leads`, need not say the same; the first counts.
    for (const auto& [name, texts] : variables.texts)
        if (const std::size_t nearness = nearnessOf(name, keys, array);
            nearness == 1 || !found.contains(nearness))
            found.emplace(nearness, texts);
    return agreedAmong(found).value_or(std::vector<std::string>());
}

std::optional<double> statedRateHz(const NumericArray& array, const Variables& variables) {
    static const std::set<std::string> keys{"fs",
                                            "fshz",
                                            "rate",
                                            "ratehz",
                                            "srate",
                                            "sfreq",
                                            "fsample",
                                            "samplerate",
                                            "samplingrate",
                                            "samplefrequency",
                                            "samplingfrequency",
                                            "samplefreq"};
    std::multimap<std::size_t, double> found;
    for (const auto& [name, texts] : variables.texts)
        for (const std::string& text : texts)
            if (const auto number = leadingNumber(text))
                found.emplace(nearnessOf(name, keys, array),
                              *number * (keyOf(text).ends_with("khz") ? 1000 : 1));
    for (const NumericArray& other : variables.arrays)
        if (const std::size_t nearness = nearnessOf(other.name, keys, array);
            nearness > 0 && other.rows * other.columns == 1)
            found.emplace(nearness, valuesOf(other)[0]);
    const double rateHz = agreedAmong(found).value_or(0);
    return rateHz > 1e-9 && rateHz < 1e12 ? std::optional(rateHz) : std::nullopt;
}

/// From a vector of evenly spaced times, if one is as long as that and its unit is plain.
std::optional<Timeline> statedTimeline(Index length, const Variables& variables) {
    for (const NumericArray& other : variables.arrays) {
        const auto time = asTimes(other);
        if (!time || other.rows * other.columns != length || length < 2)
            continue;
        const std::vector<double> times = valuesOf(other);
        const double step = (times.back() - times.front()) / static_cast<double>(length - 1);
        bool even = step > 1e-9 && step < (time->unitS ? 1e9 : 0.25);
        for (Index sample = 0; sample < length && even; ++sample)
            even = std::abs((times[sample] - times[0]) / step - static_cast<double>(sample)) < 0.4;
        if (const double unitS = time->unitS.value_or(1); even)
            return Timeline{roundedRate(1 / (step * unitS), length), times[0] * unitS};
    }
    return std::nullopt;
}

std::vector<std::string> channelNamesFor(const NumericArray& array, const Variables& variables) {
    return textAbout(array, variables,
                     {"labels", "label", "names", "channels", "channelnames", "chnames",
                      "channellabels", "leads", "leadnames", "signame", "electrodes"});
}

ChannelsIn channelSideOf(const NumericArray& array, const Variables& variables,
                         const ReadOptions& options, std::vector<std::string>& warnings) {
    if (options.channelsIn)
        return *options.channelsIn;
    std::vector<Index> counts = options.likelyChannelCounts;
    counts.insert(counts.end(), {std::ssize(channelNamesFor(array, variables)), 1});
    for (const Index count : counts)
        if ((array.rows == count) != (array.columns == count))
            return array.rows == count ? ChannelsIn::Rows : ChannelsIn::Columns;
    if (const bool timedRows = statedTimeline(array.rows, variables).has_value();
        timedRows != statedTimeline(array.columns, variables).has_value())
        return timedRows ? ChannelsIn::Columns : ChannelsIn::Rows;
    const ChannelsIn side = array.rows < array.columns ? ChannelsIn::Rows : ChannelsIn::Columns;
    if (10 * std::min(array.rows, array.columns) > std::max(array.rows, array.columns))
        warnings.push_back(fmt::format("'{}' has {} rows and {} columns. Its {} were taken as the "
                                       "channels; if they are not, give --channels-in.",
                                       array.name, array.rows, array.columns, nameOf(side)));
    return side;
}

std::vector<Channel> channelsOfArray(const NumericArray& array, ChannelsIn side) {
    const auto [count, length] = side == ChannelsIn::Rows ? std::pair(array.rows, array.columns)
                                                          : std::pair(array.columns, array.rows);
    checkRecordingSize(static_cast<double>(count), static_cast<double>(length), limits::samples);
    std::vector<Channel> channels;
    channels.reserve(count);
    for (Index index = 0; index < count; ++index)
        channels.push_back(
            {numberedChannelName(index), unknownUnit, SignalType::Potential, Signal(length)});
    const bool channelByChannel = array.rowMajor == (side == ChannelsIn::Rows);
    const Index runLength = channelByChannel ? length : count;
    std::vector<double> values;
    for (Index first = 0, run = 0, place = 0; first < count * length; first += std::ssize(values)) {
        values.resize(std::min<Index>(65536, count * length - first));
        array.load(first, values);
        for (const double value : values) {
            (channelByChannel ? channels[run].samples[place] : channels[place].samples[run]) =
                std::abs(value) < 1e30 ? static_cast<float>(value) : notMeasured;
            if (++place == runLength) {
                place = 0;
                ++run;
            }
        }
    }
    return channels;
}

/// The array's channels, with what the other variables say about them.
Recording describedRecording(std::vector<Channel> channels, const NumericArray& array,
                             const Variables& variables, std::vector<std::string>& warnings) {
    Recording recording{.name = array.name, .channels = std::move(channels)};
    recording.timeline =
        statedTimeline(recording.sampleCount(), variables).value_or(Timeline{unknownRate});
    recording.timeline.rateHz = statedRateHz(array, variables).value_or(recording.timeline.rateHz);
    const auto names = channelNamesFor(array, variables);
    const auto units = textAbout(array, variables, {"unit", "units"});
    for (std::size_t index = 0; index < recording.channels.size(); ++index) {
        Channel& channel = recording.channels[index];
        if (names.size() == recording.channels.size())
            channel.type = signalTypeNamed(channel.name = names[index]);
        if (units.size() == 1 || units.size() == recording.channels.size())
            channel.unit = units[index % units.size()];
    }
    makeNamesDistinct(recording);
    for (const std::string& text : textAbout(array, variables, {"origin"}))
        recording.origin = originNotedIn("origin " + text).value_or(recording.origin);
    for (const NumericArray& other : variables.arrays) {
        if (nearnessOf(other.name, {"badleads", "badchannels"}, array) == 0 ||
            std::min(other.rows, other.columns) > 1)
            continue;
        if (const std::vector<double> bad = valuesOf(other);
            std::ranges::all_of(bad, [&](double number) {
                return number >= 1 && number <= static_cast<double>(recording.channels.size());
            })) {
            recording.provenance["bad_channels"] = fmt::to_string(fmt::join(bad, " "));
            warnings.push_back(
                fmt::format("The file marks these channels of '{}' as bad, counting from 1: {}.",
                            array.name, fmt::join(bad, ", ")));
        }
    }
    return recording;
}

void addRecordingsOfArray(Study& study, const NumericArray& array, const Variables& variables,
                          const ReadOptions& options) {
    const auto add = [&](std::vector<Channel> channels) -> Recording& {
        return study.recordings.emplace_back(
            describedRecording(std::move(channels), array, variables, study.warnings));
    };
    if (array.pages == 1) {
        add(channelsOfArray(array, channelSideOf(array, variables, options, study.warnings)));
        return;
    }
    auto records = recordsOfStack(array, std::ssize(channelNamesFor(array, variables)), options);
    if (records.empty())
        add(pixelsOfStack(array, options, study.warnings));
    for (std::size_t record = 0; record < records.size(); ++record)
        add(std::move(records[record])).name += fmt::format("{}{}", recordNumberMark, record + 1);
}

std::vector<const NumericArray*> signalArraysAmong(const Variables& variables,
                                                   const std::string& wanted) {
    std::vector<const NumericArray*> arrays;
    std::vector<std::string> names;
    for (const NumericArray& array : variables.arrays) {
        if (array.rows * array.columns < 2)
            continue;
        if (array.name == wanted)
            return {&array};
        names.push_back(array.name);
        if (wanted.empty() ? !asTimes(array) && !array.logical : fieldOf(array.name) == wanted)
            arrays.push_back(&array);
    }
    if (arrays.empty() && !names.empty() && !wanted.empty())
        throw Error("there is no array '{}'; give --variable with one of: {}", wanted,
                    fmt::join(names, ", "));
    if (arrays.empty())
        throw Error("the file holds no vector or matrix of real numbers. {}",
                    fmt::join(variables.unusable, " "));
    const auto isShort = [](const NumericArray* array) {
        return std::max({array->rows, array->columns, array->pages}) < fewestSignalSamples;
    };
    if (!std::ranges::all_of(arrays, isShort))
        std::erase_if(arrays, isShort);
    std::ranges::stable_sort(arrays, std::greater(),
                             [](const NumericArray* array) { return array->count(); });
    // A movie comes with its mask and background, and a set of ECGs with its labels.
    if (const NumericArray* largest = arrays.front(); largest->pages > 1)
        std::erase_if(arrays, [&](const NumericArray* array) {
            return array->pages == 1 && 20 * array->count() < largest->count();
        });
    return arrays;
}

} // namespace

void Variables::addArray(NumericArray array, const std::vector<Index>& shape) {
    std::vector<Index> sides = shape;
    if (sides.size() > 2)
        std::erase(sides, 1);
    if (sides.size() > 3) {
        unusable.push_back(
            fmt::format("'{}' has the shape {}; save it with two or three dimensions.", array.name,
                        fmt::join(shape, " × ")));
    } else if (std::ranges::count(sides, 0) == 0) {
        sides.resize(3, 1);
        array.rows = sides[0];
        array.columns = sides[1];
        array.pages = sides[2];
        arrays.push_back(std::move(array));
    }
}

void Variables::addComplexOrSparse(const std::string& name) {
    unusable.push_back(fmt::format("'{}' is complex or sparse, and was not read.", name));
}

std::vector<std::string> rowsOfCharacters(std::string_view characters, std::size_t rowCount) {
    std::vector<std::string> rows(std::min(rowCount, characters.size()));
    for (std::size_t byte = 0, row = 0; byte < characters.size() && !rows.empty(); ++byte) {
        const bool continues = (static_cast<unsigned char>(characters[byte]) & 0xc0U) == 0x80;
        row = byte == 0 || continues ? row : (row + 1) % rows.size();
        rows[row] += characters[byte];
    }
    for (std::string& row : rows)
        row = std::string(trimmed(row.substr(0, row.find('\0'))));
    return rows;
}

Study signalsAmong(const Variables& variables, const ReadOptions& options) {
    constexpr std::size_t mostArrays = 5000;
    if (variables.arrays.size() > mostArrays)
        throw Error(
            "the file holds {} arrays, more than the limit of {}; save the signals as one matrix",
            variables.arrays.size(), mostArrays);
    Study study{.warnings =
                    options.variable.empty() ? variables.unusable : std::vector<std::string>()};
    for (const NumericArray* array : signalArraysAmong(variables, options.variable))
        addRecordingsOfArray(study, *array, variables, options);
    return study;
}

} // namespace atrialab
