#include "io/join.h"

#include "io/channel_names.h"
#include "io/text.h"

#include <set>

namespace atrialab {
namespace {

/// The same for all spellings of a name.
std::string spellingKeyOf(const Poles& poles) {
    return fmt::format("{} {}", poles.catheter, fmt::join(poles.numbers, "-"));
}
std::string spellingKeyOf(const std::string& name) {
    const auto poles = polesNamed(name);
    return poles ? spellingKeyOf(*poles) : keyOf(name);
}

ElectrodePath midway(const ElectrodePath& one, const ElectrodePath& other) {
    std::set<double> timesS(one.timesS().begin(), one.timesS().end());
    timesS.insert(other.timesS().begin(), other.timesS().end());
    const Vec3 unknown = Vec3::Constant(notMeasured);
    ElectrodePath middle;
    for (const double timeS : timesS)
        middle.append(timeS,
                      (one.at(timeS).value_or(unknown) + other.at(timeS).value_or(unknown)) / 2);
    return middle;
}

class ElectrodeIndex {
public:
    explicit ElectrodeIndex(const std::vector<Electrode>& electrodes) {
        for (const Electrode& electrode : electrodes) {
            byName_.emplace(electrode.name, &electrode);
            if (const auto [entry, added] = byKey_.emplace(keyOf(electrode.name), &electrode);
                !added)
                entry->second = nullptr;
            // Two electrodes whose names differ only in spelling answer only to their exact names.
            if (const auto [entry, added] =
                    bySpelling_.emplace(spellingKeyOf(electrode.name), &electrode);
                !added)
                entry->second = nullptr;
        }
    }

    const Electrode* exact(const std::string& name) { return byName_[name]; }

    /// None, the channel's own, or a bipole's two.
    std::vector<const Electrode*> of(const std::string& name) {
        for (const Electrode* own : {exact(name), bySpelling_[spellingKeyOf(name)]})
            if (own != nullptr)
                return {own};
        if (const auto keys = gridPolesNamed(name);
            keys && byKey_[keys->front()] != nullptr && byKey_[keys->back()] != nullptr)
            return {byKey_[keys->front()], byKey_[keys->back()]};
        const auto poles = polesNamed(name);
        if (!poles || poles->numbers.size() != 2)
            return {};
        std::vector<const Electrode*> pair;
        for (const int number : poles->numbers)
            pair.push_back(bySpelling_[spellingKeyOf(Poles{poles->catheter, {number}})]);
        return std::ranges::count(pair, nullptr) == 0 ? pair : std::vector<const Electrode*>();
    }

private:
    std::map<std::string, const Electrode*> byName_;
    std::map<std::string, const Electrode*> bySpelling_;
    std::map<std::string, const Electrode*> byKey_;
};

bool hasOnlyNumberedChannels(const Recording& recording) {
    Index index = 0;
    return std::ranges::all_of(recording.channels, [&](const Channel& channel) {
        return channel.name == numberedChannelName(index++);
    });
}

/// Times in ms that were read as seconds would hold a moving catheter still.
void warnOfOtherClock(const Recording& recording, std::vector<std::string>& warnings) {
    double spanS = 0;
    double stepS = std::numeric_limits<double>::infinity();
    for (const Channel& channel : recording.channels) {
        if (const std::vector<double>& timesS = channel.electrode.timesS(); timesS.size() > 1) {
            spanS = std::max(spanS, timesS.back() - timesS.front());
            stepS = std::min(stepS, timesS[1] - timesS[0]);
        }
    }
    if (spanS > 100 * recording.durationS() && stepS >= 1)
        warnings.push_back(fmt::format(
            "The positions span {:.6g} s and the signals {:.3g} s. If the positions' times are in "
            "milliseconds, name their column 'time_ms'.",
            spanS, recording.durationS()));
}

} // namespace

std::vector<std::string> joinElectrodes(Recording& recording,
                                        const std::vector<Electrode>& electrodes,
                                        std::vector<std::string>& warnings) {
    ElectrodeIndex index(electrodes);
    if (hasOnlyNumberedChannels(recording) && recording.channels.size() == electrodes.size() &&
        index.of(recording.channels.front().name).empty()) {
        for (std::size_t channel = 0; channel < electrodes.size(); ++channel)
            recording.channels[channel].name = electrodes[channel].name;
        warnings.emplace_back(
            "The channels have no names, so they were given the electrodes in their order.");
    }
    std::set<const Electrode*> used;
    for (Channel& channel : recording.channels) {
        const bool lead = namesSurfaceLead(channel.name) && index.exact(channel.name) == nullptr;
        const auto found = lead ? std::vector<const Electrode*>() : index.of(channel.name);
        if (lead)
            channel.type = SignalType::Surface;
        if (found.empty())
            continue;
        channel.electrode =
            found.size() == 1 ? found[0]->path : midway(found[0]->path, found[1]->path);
        if (channel.type == SignalType::Surface)
            channel.type = SignalType::Potential;
        used.insert(found.begin(), found.end());
    }
    warnOfOtherClock(recording, warnings);
    std::vector<std::string> unused;
    for (const Electrode& electrode : electrodes)
        if (!used.contains(&electrode))
            unused.push_back(electrode.name);
    return unused;
}

} // namespace atrialab
