#include "study/wall_sites.h"

#include "study/study.h"

#include <array>
#include <charconv>
#include <string_view>

namespace atrialab {
namespace {

constexpr std::string_view correctedWords = "corrected to ";
constexpr std::string_view droppedWord = "dropped";

std::vector<std::string_view> clausesOf(std::string_view text, std::string_view separator) {
    std::vector<std::string_view> clauses;
    for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;
         text.remove_prefix(end + separator.size()))
        clauses.push_back(text.substr(0, end));
    clauses.push_back(text);
    return clauses;
}

std::optional<double> wholeNumberIn(std::string_view text) {
    double value = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
    return failure == std::errc() && end == text.data() + text.size() && std::isfinite(value)
               ? std::optional(value)
               : std::nullopt;
}

std::optional<Vec3> positionIn(std::string_view text) {
    const auto parts = clausesOf(text.substr(0, text.find(')')), ", ");
    Vec3 position = Vec3::Constant(notMeasured);
    for (int axis = 0; axis < 3 && parts.size() == 3; ++axis)
        position[axis] = wholeNumberIn(parts[axis]).value_or(notMeasured);
    return position.allFinite() ? std::optional(position) : std::nullopt;
}

/// "mean force 3 g" becomes "mean force (g)".
void addSiteValue(WallSite& site, std::string_view clause) {
    const auto words = clausesOf(clause, " ");
    for (auto word = words.begin() + 1; word != words.end(); ++word) {
        if (const auto value = wholeNumberIn(*word)) {
            const std::string unit = word + 1 != words.end() ? fmt::format(" ({})", word[1]) : "";
            site.values[fmt::format("{}{}", fmt::join(words.begin(), word, " "), unit)] = *value;
            return;
        }
    }
}

std::optional<WallSite> siteIn(const Event& event, SiteKind kind) {
    const std::string_view start =
        std::array{"Point ", "Ablation tag ", "Label "}.at(static_cast<std::size_t>(kind));
    if (!event.text.starts_with(start))
        return std::nullopt;
    const auto clauses = clausesOf(std::string_view(event.text).substr(start.size()), "; ");
    const auto head = clausesOf(clauses.front(), " at (");
    WallSite site{kind, std::string(head.front()), event.timeS, positionIn(head.back())};
    if (kind != SiteKind::Label && !wholeNumberIn(site.name))
        return std::nullopt;
    if (kind == SiteKind::Ablation)
        site.values["duration (s)"] = event.durationS;
    for (auto clause = clauses.begin() + 1; clause != clauses.end(); ++clause) {
        if (clause->starts_with("tag ")) {
            site.tags += fmt::format("{}{}", site.tags.empty() ? "" : ", ", clause->substr(4));
        } else if (clause->starts_with("channel ")) {
            site.channel = clause->substr(8);
        } else if (clause->starts_with(correctedWords)) {
            site.corrected = true;
            addSiteValue(site, fmt::format("activation {}", clause->substr(correctedWords.size())));
        } else if (*clause == droppedWord) {
            site.dropped = true;
        } else {
            addSiteValue(site, *clause);
        }
    }
    return site;
}

/// Its own bipole, and the electrodes that make that up, for as long as they stay there.
void excludeSignalsOf(const WallSite& point, PagedRecording& recording) {
    constexpr double ownMm = 3;
    constexpr double staysMm = 6; // With breathing and the heartbeat.
    constexpr double longestWindowS = 2.5;
    const Timeline& timeline = recording.header.timeline;
    for (Channel& channel : recording.header.channels) {
        const std::optional<Vec3> place = channel.electrode.at(point.timeS);
        if (!place || (channel.name != point.channel &&
                       !(point.position && (*place - *point.position).norm() <= ownMm)))
            continue;
        const Index middle = timeline.nearestSample(point.timeS);
        const auto firstAway = [&](Index step) {
            Index sample = middle;
            for (; std::abs(sample - middle) < timeline.samplesIn(longestWindowS); sample += step)
                if (const auto then = channel.electrode.at(timeline.timeS(sample));
                    !then || (*then - *place).norm() > staysMm)
                    break;
            return sample;
        };
        if (const Span samples =
                overlap({firstAway(-1) + 1, firstAway(1)}, {0, recording.sampleCount});
            samples.size() > 0)
            channel.exclusions.push_back({samples, Fault::Dropped});
    }
}

} // namespace

double WallSite::value(const std::string& title) const {
    const auto found = values.find(title);
    return found != values.end() ? found->second : notMeasured;
}

std::vector<WallSite> wallSitesOf(const Recording& recording, SiteKind kind) {
    std::vector<WallSite> sites;
    for (const Event& event : recording.events) {
        auto site = siteIn(event, kind);
        if (!site)
            continue;
        if (const Channel* channel = findNamed(recording.channels, site->channel);
            channel != nullptr && !site->position)
            site->position = channel->electrode.at(site->timeS);
        if (site->position || kind == SiteKind::Point)
            sites.push_back(std::move(*site));
    }
    return sites;
}

void applyCorrections(PagedRecording& recording,
                      const std::map<std::string, PointCorrection>& corrections) {
    for (Event& event : recording.header.events) {
        const auto point = siteIn(event, SiteKind::Point);
        if (!point || !corrections.contains(point->name))
            continue;
        const PointCorrection& correction = corrections.at(point->name);
        if (correction.activationMs)
            event.text += fmt::format("; {}{} ms", correctedWords, *correction.activationMs);
        if (correction.dropped) {
            event.text += fmt::format("; {}", droppedWord);
            excludeSignalsOf(*point, recording);
        }
    }
}

} // namespace atrialab
