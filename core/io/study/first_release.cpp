#include "io/study/first_release.h"

#include "io/study/study_groups.h"
#include "io/vendors/carto_mesh.h"

namespace atrialab {
namespace {

/// Searched for rather than split, as a name may itself hold a comma.
std::vector<std::string> channelsListedIn(const std::string& list, const Recording& recording) {
    const std::string enclosed = fmt::format(", {}, ", list);
    std::vector<std::string> names;
    for (const Channel& channel : recording.channels)
        if (enclosed.find(fmt::format(", {}, ", channel.name)) != std::string::npos)
            names.push_back(channel.name);
    return names;
}

} // namespace

PatientAxes impliedAxes(const Hdf5Group& root) {
    for (const char* list : {"recordings", "maps"})
        for (const std::string& name :
             root.has(list) ? root.child(list).childNames() : std::vector<std::string>())
            if (readProvenance(root.child(list).child(name))["format"].starts_with("carto"))
                return cartoAxes();
    return {};
}

void inferMaking(SurfaceMap& map, const Hdf5Group& root) {
    Provenance noted = map.provenance;
    const auto take = [&](const char* key, auto& number) {
        if (noted.contains(key))
            number = static_cast<std::remove_reference_t<decltype(number)>>(
                std::strtoull(noted[key].c_str(), nullptr, 10));
    };
    take("nodes", map.settings.nodes);
    take("seed", map.settings.seed);
    take("fine_tuning_steps_allowed", map.settings.fineTuningSteps);
    if (noted.contains("method"))
        map.settings.method = noted["method"];
    if (noted.contains("recomposed_from"))
        map.sourceType = enumNamed<SignalType>(noted["recomposed_from"]);
    for (const Recording& recording : recordingHeaders(root)) {
        if (!map.recordingId.empty() ||
            (noted.contains("recording") && noted["recording"] != recording.name))
            continue;
        map.recordingId = recording.id;
        map.settings.excludedChannels = channelsListedIn(noted["excluded_channels"], recording);
    }
    for (int node = 0; map.lower.size() > 0 && map.upper.size() > 0 && node < map.values.cols();
         ++node)
        for (const Span frames : spansWhere(map.frameCount(), [&](Index frame) {
                 return map.lower(frame, node) == map.upper(frame, node);
             }))
            map.measured.push_back({node, frames});
}

} // namespace atrialab
