#include "rating/building/pools.h"

#include "base/statistics.h"
#include "denoise/denoiser.h"
#include "denoise/map_files.h"
#include "denoise/portable_model.h"
#include "io/questions.h"
#include "signal/filters.h"
#include "signal/resample.h"

#include <set>

// Electrograms and MAPs: stretches of one channel.

namespace atrialab::rating {
namespace {

constexpr std::size_t mostStrips = 1000;
constexpr double shortestStripS = 0.2;

struct NamedChannel {
    std::string name;
    Signal samples;
    Timeline timeline;
    Origin origin = Origin::Measured;
    SignalType type = SignalType::Potential;
};
using Channels = std::vector<NamedChannel>;

/// What all strips of a pack have in common.
struct StripForm {
    ItemKind kind = ItemKind::Electrogram;
    double seconds = 0;
    double highestHz = 0;
};

struct StripPlace {
    std::size_t channel = 0;
    Span samples;
};

void addChannels(Channels& channels, const Recording& recording, const std::string& name) {
    for (const Channel& channel : recording.channels)
        if (channel.type != SignalType::Surface)
            channels.push_back({name + ": " + channel.name, channel.usableSamples(),
                                recording.timeline, recording.origin, channel.type});
}

Channels readElectrograms(const Path& path, const ReadOptions& options,
                          std::vector<std::string>& warnings) {
    const Contents contents(path);
    Channels channels;
    for (const Source& source : contents.sources()) {
        try {
            const Study study = contents.read(source, options);
            withFileContext(source.path, [&] {
                requireAnswers(questionsAbout(study.recordings, source.role == Role::Arrays));
            });
            for (const Recording& recording : study.recordings)
                addChannels(channels, recording,
                            source.path.filename().string() +
                                (study.recordings.size() > 1 ? ", " + recording.name : ""));
            if (source.role != Role::Study)
                warnings.insert(warnings.end(), study.warnings.begin(), study.warnings.end());
        } catch (const Error& error) {
            if (channels.empty() && &source == &contents.sources().back())
                throw;
            warnings.push_back(fmt::format("Left out: {}", error.what()));
        }
    }
    return channels;
}

Study readMaps(const Path& path, const ReadOptions& options) {
    return withFileContext(path, [&] { return readMapSignals(Contents(path), options); });
}

Channels channelsOf(const Study& study) {
    Channels channels;
    for (const Recording& recording : study.recordings)
        addChannels(channels, recording, recording.name);
    return channels;
}

/// As long as half of each side's channels allow, and as narrow in band as the slowest requires.
StripForm commonForm(ItemKind kind, const BySide<Channels>& channels) {
    StripForm form = kind == ItemKind::Map ? StripForm{kind, 1.2, 400} : StripForm{kind, 2.5, 250};
    for (const Side side : bothSides) {
        std::vector<double> longestS;
        for (const NamedChannel& channel : channels[side]) {
            Index longest = 0;
            for (const Span span : measuredSpans(channel.samples))
                longest = std::max(longest, span.size());
            if (channel.timeline.secondsIn(longest) < shortestStripS)
                continue;
            longestS.push_back(channel.timeline.secondsIn(longest));
            form.highestHz = std::min(form.highestHz, 0.3 * channel.timeline.rateHz);
        }
        if (longestS.empty())
            throw Error("the {} side has no catheter channel with {} s without a gap",
                        sideName(kind, side), shortestStripS);
        form.seconds = std::min(form.seconds, std::floor(100 * median(longestS) + 1e-6) / 100);
    }
    return form;
}

bool canBeShown(const NamedChannel& channel, Span samples) {
    if (samples.end > channel.samples.size())
        return false;
    const Signal part = channel.samples.segment(samples.first, samples.size());
    return part.allFinite() && heightOf(part) > 0;
}

std::vector<StripPlace> placesIn(const Channels& channels, const StripForm& form) {
    std::vector<StripPlace> places;
    for (std::size_t index = 0; index < channels.size(); ++index) {
        const Index length = std::max<Index>(2, channels[index].timeline.samplesIn(form.seconds));
        for (const Span span : measuredSpans(channels[index].samples))
            for (Index first = span.first; first + length <= span.end; first += length)
                if (canBeShown(channels[index], {first, first + length}))
                    places.push_back({index, {first, first + length}});
    }
    thinOut(places, mostStrips);
    return places;
}

/// At one rate, in one band and of one height, since gains and units differ between sources.
Frames blindedStrip(const Signal& samples, double rateHz, const StripForm& form) {
    Signal strip = resampled(samples, rateHz, stripRateHz, std::lround(form.seconds * stripRateHz));
    // Twice, for a steep edge: what a faster source has beyond it would give that source away.
    strip = lowPass(lowPass(strip, stripRateHz, form.highestHz), stripRateHz, form.highestHz);
    const bool isMap = form.kind == ItemKind::Map;
    if (!isMap)
        strip = highPass(strip, stripRateHz, 1);
    // A MAP's noise does not count, or a raw beat would be drawn smaller than a denoised one.
    const Signal extent = isMap ? outlineOf(strip) : strip;
    const float height = std::max(heightOf(extent), 0.1F * heightOf(strip));
    const float middle = (extent.maxCoeff() + extent.minCoeff()) / 2;
    const float gain = height > 0 ? (isMap ? 0.6F : 0.9F) / height : 0;
    return quantised(((strip.array() - middle) * gain).max(-0.5F).min(0.5F).matrix(), 1.0F / 1024);
}

void addStrips(Pools& pools, Side side, const Channels& channels,
               const std::vector<StripPlace>& places, const StripForm& form) {
    for (const auto& [index, span] : places) {
        const NamedChannel& channel = channels[index];
        pools.candidates[side].push_back(
            {{side, fmt::format("{} at {:.2f} s", channel.name, channel.timeline.timeS(span.first)),
              "", channel.origin},
             {blindedStrip(channel.samples.segment(span.first, span.size()),
                           channel.timeline.rateHz, form)}});
    }
    pools.features[side] = courseFeatures(pools.candidates[side]);
}

} // namespace

Pools electrogramPools(const Sources& sources) {
    Pools pools;
    BySide<Channels> channels;
    BySide<std::set<SignalType>> types;
    for (const Side side : bothSides) {
        channels[side] = readElectrograms(sources.paths[side], sources.reading, pools.warnings);
        for (const NamedChannel& channel : channels[side])
            types[side].insert(channel.type);
    }
    const StripForm form = commonForm(ItemKind::Electrogram, channels);
    if (types.real != types.synthetic)
        pools.warnings.emplace_back("The sides may hold different types of signal, such as "
                                    "unipolar and bipolar, by which raters could tell them apart.");
    for (const Side side : bothSides)
        addStrips(pools, side, channels[side], placesIn(channels[side], form), form);
    return pools;
}

Pools mapPools(const Sources& sources) {
    Study study = readMaps(sources.paths.real, sources.reading);
    Pools pools{.warnings = study.warnings};
    BySide<Channels> channels{channelsOf(study)};
    if (sources.paths.synthetic.empty())
        for (Recording& recording : study.recordings)
            denoise(recording, portableDenoiser());
    else
        study = readMaps(sources.paths.synthetic, sources.reading);
    channels.synthetic = channelsOf(study);
    if (!std::ranges::equal(channels.real, channels.synthetic,
                            [](const NamedChannel& raw, const NamedChannel& denoised) {
                                return raw.samples.size() == denoised.samples.size();
                            }))
        throw Error(
            "{}: this has other channels or lengths than {}, so it is not its denoised copy",
            sources.paths.synthetic.string(), sources.paths.real.string());
    const StripForm form = commonForm(ItemKind::Map, channels);
    std::vector<StripPlace> places = placesIn(channels.real, form);
    const auto unusable = std::erase_if(places, [&](const StripPlace& place) {
        const auto part = [&](Side side) {
            return channels[side][place.channel].samples.segment(place.samples.first,
                                                                 place.samples.size());
        };
        return !canBeShown(channels.synthetic[place.channel], place.samples) ||
               part(Side::Real).isApprox(part(Side::Synthetic), 1e-4F);
    });
    if (unusable > 0)
        pools.warnings.push_back(
            fmt::format("{} stretches were not denoised, and are left out.", unusable));
    const auto alike = std::erase_if(places, [&](const StripPlace& place) {
        constexpr float visibleShare = 0.01F; // Of the height: about a line's width.
        const auto shown = [&](Side side) {
            const NamedChannel& channel = channels[side][place.channel];
            return blindedStrip(channel.samples.segment(place.samples.first, place.samples.size()),
                                channel.timeline.rateHz, form);
        };
        const Signal change = (shown(Side::Real) - shown(Side::Synthetic)).col(0);
        return quantile((change.array() - static_cast<float>(median(change))).abs().eval(), 0.9) <
               visibleShare;
    });
    if (alike > 0)
        pools.warnings.push_back(fmt::format("{} stretches look the same raw and denoised, and are "
                                             "left out; rate noisier recordings.",
                                             alike));
    for (const Side side : bothSides)
        addStrips(pools, side, channels[side], places, form);
    return pools;
}

} // namespace atrialab::rating
