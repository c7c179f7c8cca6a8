#include "mapping/conditioning/contact.h"

#include "base/statistics.h"
#include "geometry/projection.h"
#include "geometry/vertex_locator.h"
#include "signal/quality.h"

#include <algorithm>

namespace atrialab {
namespace {

/// NaN while the electrode is out of contact.
ElectrodePath projectPath(const ElectrodePath& path, const Projector& wall) {
    constexpr double stillMm = 0.2; // Less than mapping systems can resolve.
    const Vec3 nowhere = Vec3::Constant(notMeasured);
    ElectrodePath projected;
    Vec3 searchedFrom = nowhere;
    Vec3 found = nowhere;
    for (std::size_t entry = 0; entry < path.timesS().size(); ++entry) {
        const Vec3& position = path.positions()[entry];
        if (position.allFinite() && !((position - searchedFrom).norm() < stillMm))
            found = wall.project(searchedFrom = position).position;
        projected.append(path.timesS()[entry],
                         (position - found).norm() <= contactLimitMm ? found : nowhere);
    }
    return projected;
}

void excludeUnplaced(Channel& channel, const Timeline& timeline) {
    const Signal usable = channel.usableSamples();
    const auto exclude = [&](Fault fault, const auto& applies) {
        for (const Span span : spansWhere(usable.size(), [&](Index sample) {
                 return std::isfinite(usable[sample]) && applies(timeline.timeS(sample));
             }))
            channel.exclusions.push_back({span, fault});
    };
    exclude(Fault::NoPosition, [&](double timeS) { return !channel.electrode.at(timeS); });
    exclude(Fault::OffWall,
            [&](double timeS) { return channel.electrode.at(timeS) && !channel.onWall.at(timeS); });
}

/// From a few positions of each electrode to the nearest vertex.
std::vector<double> wallDistancesMm(const Mesh& wall, const Recording& recording) {
    const VertexLocator locator(wall);
    std::vector<double> distances;
    for (const Channel& channel : recording.channels) {
        const std::vector<Vec3>& positions = channel.electrode.positions();
        for (std::size_t entry = 0; entry < positions.size(); entry += positions.size() / 8 + 1)
            distances.push_back(locator.distanceMm(positions[entry]));
    }
    return distances;
}

std::string describeChannels(const std::vector<std::string>& names) {
    constexpr std::ptrdiff_t listed = 12;
    const std::ptrdiff_t others = std::ssize(names) - listed;
    if (others <= 0)
        return fmt::to_string(fmt::join(names, ", "));
    return fmt::format("{} and {} more", fmt::join(names.begin(), names.begin() + listed, ", "),
                       others);
}

} // namespace

const Mesh& nearestChamber(const std::vector<Mesh>& meshes, const Recording& recording) {
    return *std::ranges::min_element(
        meshes, {}, [&](const Mesh& mesh) { return median(wallDistancesMm(mesh, recording)); });
}

void assessContact(Recording& recording, const Mesh& wall) {
    const Projector projector(wall);
    const auto faults = findSignalFaults(recording);
    bool touches = false;
    bool usable = false;
    recording.chamber = wall.name;
    for (std::size_t index = 0; index < faults.size(); ++index) {
        Channel& channel = recording.channels[index];
        if (channel.type == SignalType::Surface)
            continue;
        channel.exclusions = faults[index];
        channel.onWall = projectPath(channel.electrode, projector);
        excludeUnplaced(channel, recording.timeline);
        touches = touches || std::ranges::any_of(channel.onWall.positions(), &Vec3::allFinite);
        usable = usable || channel.hasUsableSamples();
    }
    if (const double distanceMm = median(wallDistancesMm(wall, recording));
        !touches && distanceMm > 0)
        throw Error(
            "no electrode comes within {} mm of the mesh '{}': they are typically {:.0f} mm "
            "too far from it. Check that both are in millimetres and in the same "
            "coordinates, and that this is the right chamber",
            contactLimitMm, wall.name, distanceMm - contactLimitMm);
    if (!usable)
        throw Error("nothing was measured that could be mapped. {} Check that the signals and the "
                    "positions cover the same times",
                    fmt::join(describeExclusions(recording), " "));
}

std::vector<std::string> describeExclusions(const Recording& recording) {
    return describeExclusions(recording, [&](std::size_t channel) {
        return recording.channels[channel].hasUsableSamples();
    });
}

std::vector<std::string>
describeExclusions(const Recording& recording,
                   const std::function<bool(std::size_t channel)>& hasUsableSamples) {
    // Channels that lose the same stretch for the same reason share a sentence.
    std::map<std::pair<Fault, std::string>, std::vector<std::string>> affected;
    const Timeline& timeline = recording.timeline;
    for (std::size_t index = 0; index < recording.channels.size(); ++index) {
        const Channel& channel = recording.channels[index];
        std::map<Fault, std::vector<Span>> spans;
        for (const Exclusion& exclusion : channel.exclusions)
            spans[exclusion.fault].push_back(exclusion.samples);
        for (const auto& [fault, lost] : spans) {
            std::string when = "at times";
            if (!hasUsableSamples(index) && spans.size() == 1)
                when = "throughout";
            else if (lost.size() == 1 && fault != Fault::OffWall)
                when = fmt::format("from {:.1f} to {:.1f} s", timeline.timeS(lost[0].first),
                                   timeline.timeS(lost[0].end));
            affected[{fault, when}].push_back(channel.name);
        }
    }
    std::vector<std::string> sentences;
    sentences.reserve(affected.size());
    for (const auto& [cause, names] : affected)
        sentences.push_back(fmt::format("Counted as not measured, {} {}: {}.", nameOf(cause.first),
                                        cause.second, describeChannels(names)));
    return sentences;
}

std::vector<std::string> warningsOf(const Study& study) {
    std::vector<std::string> warnings = study.warnings;
    for (const Recording& recording : study.recordings)
        std::ranges::move(describeExclusions(recording), std::back_inserter(warnings));
    return warnings;
}

} // namespace atrialab
