#include "file_jobs/import.h"
#include "io/tables/electrode_table.h"
#include "io/vendors/point_sweep.h"
#include "mapping/conditioning/contact.h"
#include "mapping/conditioning/wall_fit.h"

namespace atrialab {
namespace {

/// Keeps the saturation that a mapping system has flagged, which the samples need not show.
void placeOn(const Mesh& wall, Recording& recording) {
    std::vector<std::vector<Exclusion>> flagged;
    for (const Channel& channel : recording.channels)
        std::ranges::copy_if(
            channel.exclusions, std::back_inserter(flagged.emplace_back()),
            [](const Exclusion& exclusion) { return exclusion.fault == Fault::Saturated; });
    assessContact(recording, wall);
    for (std::size_t index = 0; index < flagged.size(); ++index)
        for (const Exclusion& exclusion : flagged[index])
            if (auto& exclusions = recording.channels[index].exclusions;
                std::ranges::count(exclusions, exclusion) == 0)
                exclusions.push_back(exclusion);
}

void unplace(Recording& recording) {
    recording.chamber.clear();
    for (Channel& channel : recording.channels) {
        channel.onWall = {};
        std::erase_if(channel.exclusions, [](const Exclusion& exclusion) {
            return exclusion.fault != Fault::Saturated;
        });
    }
}

} // namespace

void placeRecordings(Study& study, const std::string& chamber) {
    // Each of CARTO's maps has points of its own, so there a chamber's name chooses among them.
    const bool choosesSweep =
        std::ranges::any_of(study.recordings, [&](const Recording& recording) {
            return isPointSweep(recording) && recording.chamber == chamber;
        });
    std::vector<std::string> failures;
    for (Recording& recording : study.recordings) {
        if (!hasPositions(recording) || study.meshes.empty())
            continue;
        const Mesh* wall = chamber.empty() || choosesSweep
                               ? findNamed(study.meshes, recording.chamber)
                               : &named(study.meshes, chamber, "mesh");
        try {
            placeOn(wall != nullptr ? *wall : nearestChamber(study.meshes, recording), recording);
            const WallFit fit =
                judgeWallFit(recording, named(study.meshes, recording.chamber, "mesh"));
            if (!fit.warning.empty() && std::ranges::count(study.warnings, fit.warning) == 0)
                study.warnings.push_back(fit.warning);
        } catch (const Error& failure) {
            unplace(recording);
            failures.emplace_back(failure.what());
            study.warnings.push_back(fmt::format("The recording '{}' cannot be mapped: {}.",
                                                 recording.name, failure.what()));
        }
    }
    std::ranges::stable_sort(study.recordings, {}, [&](const Recording& recording) {
        return std::pair(recording.chamber.empty(), recording.chamber != chamber);
    });
    // An export of points is worth having for its meshes and maps alone.
    if (!failures.empty() && study.recordings.front().chamber.empty() &&
        !(isPointSweep(study.recordings.front()) && chamber.empty()))
        throw Error("{}", failures.front());
}

} // namespace atrialab
