#include "io/study/map_group.h"

#include "base/version.h"
#include "io/study/first_release.h"
#include "io/study/stored_values.h"
#include "io/study/study_groups.h"

namespace atrialab {
namespace {

constexpr std::array optionalMapArrays{
    std::pair{"lower", &SurfaceMap::lower}, std::pair{"upper", &SurfaceMap::upper},
    std::pair{"support", &SurfaceMap::support}, std::pair{"phase", &SurfaceMap::phase}};

constexpr const char* probabilityTable = "singularity_probabilities";

std::vector<Track> readTracks(const Hdf5Group& group, Index frameCount) {
    std::vector<Track> tracks;
    const auto table = group.array<double>("singularities", 8);
    RowMatrix<double> probabilities = RowMatrix<double>::Constant(table.rows(), 1, notMeasured);
    if (group.has(probabilityTable) && group.rowCount(probabilityTable) == table.rows())
        probabilities = group.array<double>(probabilityTable, 1);
    for (Index point = 0; point < table.rows(); ++point) {
        const auto row = table.row(point);
        if (checkedIndex(row[0], std::ssize(tracks) + 1, "track") == std::ssize(tracks))
            tracks.push_back({checkedEnum<TrackKind>(row[1], "kind of track")});
        tracks.back().points.push_back({checkedIndex(row[2], frameCount, "frame"),
                                        row.segment<3>(3), row[6] > 0 ? 1 : -1, row[7],
                                        probabilities(point)});
    }
    return tracks;
}

void writeDrivers(const Hdf5Group& group, const std::vector<Driver>& drivers) {
    Rows<6> rows;
    for (const auto& [kind, at, radiusMm, cycleMs] : drivers)
        rows.push_back({static_cast<double>(kind), at.x(), at.y(), at.z(), radiusMm, cycleMs});
    if (!rows.empty())
        writeRows(group, "drivers", rows);
}

std::vector<Driver> readDrivers(const Hdf5Group& group) {
    if (!group.has("drivers"))
        return {};
    std::vector<Driver> drivers;
    const auto table = group.array<double>("drivers", 6);
    for (const auto row : table.rowwise())
        drivers.push_back(
            {checkedEnum<DriverKind>(row[0], "kind of driver"), row.segment<3>(1), row[4], row[5]});
    return drivers;
}

/// Pairs of a map's place in the order of making, and its name.
std::vector<std::pair<int, std::string>> mapsInOrder(const Hdf5Group& maps) {
    std::vector<std::pair<int, std::string>> order;
    for (const std::string& name : maps.childNames()) {
        const Hdf5Group map = maps.child(name);
        order.emplace_back(map.hasAttribute("order") ? static_cast<int>(map.number("order")) : 0,
                           name);
    }
    std::ranges::sort(order);
    return order;
}

void readMaking(const Hdf5Group& owner, SurfaceMap& map) {
    constexpr Index most = std::numeric_limits<int>::max();
    const Hdf5Group group = owner.child("made_from");
    const auto given = [&](const char* name) {
        return group.hasAttribute(name) ? std::optional(group.number(name)) : std::nullopt;
    };
    map.recordingId = group.text("recording_id");
    map.sourceType = enumNamed<SignalType>(group.text("signal_type"));
    map.settings = {group.text("method"),
                    checkedIndex(group.number("nodes"), most, "node count"),
                    checkedIndex(group.number("fine_tuning_steps"), most, "step count"),
                    std::strtoull(group.text("seed").c_str(), nullptr, 10),
                    given("from_s"),
                    given("until_s"),
                    group.texts("excluded_channels")};
    const auto measured = group.array<double>("measured", 3);
    for (const auto row : measured.rowwise())
        map.measured.push_back({static_cast<int>(checkedIndex(row[0], map.values.cols(), "node")),
                                checkedSpan(row[1], row[2], map.frameCount())});
    const auto activations = group.array<double>("activations", 2);
    for (const auto row : activations.rowwise())
        map.activations.push_back({checkedIndex(row[0], most, "channel"), row[1]});
    map.conclusion = textOr(owner, "conclusion", "");
    map.hasOwnPhase = map.phase.size() > 0 && owner.number("own_phase") != 0;
}

} // namespace

void checkMapName(const std::string& name) {
    if (name.empty() || name == "." || name.find('/') != std::string::npos)
        throw Error("'{}' cannot name a map; choose a name without '/'", name);
}

void writeMaking(const Hdf5Group& owner, const SurfaceMap& map) {
    const Hdf5Group group = owner.addChild("made_from");
    const MapSettings& settings = map.settings;
    group.set("recording_id", map.recordingId);
    group.set("signal_type", nameOf(map.sourceType));
    group.set("method", settings.method);
    group.set("nodes", static_cast<int>(settings.nodes));
    group.set("fine_tuning_steps", static_cast<int>(settings.fineTuningSteps));
    group.set("seed", std::to_string(settings.seed));
    if (settings.fromS)
        group.set("from_s", *settings.fromS);
    if (settings.untilS)
        group.set("until_s", *settings.untilS);
    group.setTexts("excluded_channels", settings.excludedChannels);
    Rows<3> measured;
    for (const auto& [node, frames] : map.measured)
        measured.push_back({static_cast<double>(node), static_cast<double>(frames.first),
                            static_cast<double>(frames.end)});
    writeRows(group, "measured", measured);
    Rows<2> activations;
    for (const auto& [channel, timeS] : map.activations)
        activations.push_back({static_cast<double>(channel), timeS});
    writeRows(group, "activations", activations);
    owner.set("conclusion", map.conclusion);
    owner.set("own_phase", map.hasOwnPhase ? 1 : 0);
}

void addMap(const Hdf5Group& root, const SurfaceMap& map) {
    checkMapName(map.name);
    const Hdf5Group maps = root.child("maps");
    maps.remove(map.name);
    const auto earlier = mapsInOrder(maps);
    const Hdf5Group group = maps.addChild(map.name);
    group.set("order", earlier.empty() ? 1 : earlier.back().first + 1);
    writeMapGroup(group, map);
}

SurfaceMap readMap(const Hdf5Group& root, const std::string& name) {
    const Hdf5Group group = root.child("maps").child(name);
    SurfaceMap map = readMapGroup(group, name);
    if (map.origin == Origin::Imputed && !group.has("made_from"))
        inferMaking(map, root);
    if (!group.has("patient_axes"))
        map.mesh.axes = impliedAxes(root);
    return map;
}

std::vector<std::string> mapNames(const Hdf5Group& root) {
    std::vector<std::string> names;
    for (const auto& [order, name] : mapsInOrder(root.child("maps")))
        names.push_back(name);
    return names;
}

void writeMapGroup(const Hdf5Group& group, const SurfaceMap& map) {
    writeMeshGroup(group, map.mesh);
    writeTimeline(group, map.timeline);
    writeProvenance(group, map.provenance);
    group.set("unit", map.unit);
    group.set("origin", nameOf(map.origin));
    group.set("source_origin", nameOf(map.sourceOrigin));
    group.set("signal_type", nameOf(map.signalType));
    group.set("chamber", map.chamber);
    group.set("self_check", map.selfCheck);
    group.setArray("values", map.values);
    if (map.origin == Origin::Imputed)
        writeMaking(group, map);
    writeDrivers(group, map.drivers);
    if (map.embedding.size() > 0) {
        group.setArray("embedding", Frames(map.embedding));
        group.setArray("hidden_states", map.hiddenStates);
    }
    for (const auto& [name, member] : optionalMapArrays)
        if ((map.*member).size() > 0 && member != &SurfaceMap::phase)
            group.setArray(name, map.*member);
    if (map.phase.size() > 0)
        writePhase(group, map);
}

SurfaceMap readMapGroup(const Hdf5Group& group, const std::string& name) {
    // A script may add a map with no more than the public interface's datasets and attributes.
    const std::string origin = group.text("origin");
    SurfaceMap map{.name = name,
                   .mesh = readMeshGroup(group),
                   .chamber = textOr(group, "chamber", ""),
                   .timeline = readTimeline(group),
                   .unit = group.text("unit"),
                   .signalType = enumNamed<SignalType>(textOr(group, "signal_type", "potential")),
                   .origin = enumNamed<Origin>(origin),
                   .sourceOrigin = enumNamed<Origin>(
                       textOr(group, "source_origin", origin == "imputed" ? "measured" : origin)),
                   .provenance = readProvenance(group),
                   .selfCheck = textOr(group, "self_check", "")};
    map.values = group.array<float>("values", map.mesh.vertexCount());
    map.drivers = readDrivers(group);
    if (map.frameCount() == 0)
        throw Error("the map '{}' has no frames", name);
    for (const auto& [dataset, member] : optionalMapArrays) {
        if (!group.has(dataset))
            continue;
        map.*member = group.array<float>(dataset, map.mesh.vertexCount());
        if ((map.*member).rows() != map.frameCount())
            throw Error("'{}' and 'values' of the map '{}' differ in length", dataset, name);
    }
    if (group.has("embedding")) {
        map.embedding = group.array<float>("embedding", 1);
        map.hiddenStates = group.array<float>("hidden_states");
        if (map.hiddenStates.rows() != map.frameCount())
            throw Error("'hidden_states' and 'values' of the map '{}' differ in length", name);
    }
    if (map.phase.size() > 0) {
        map.cycleHz = group.number("cycle_hz");
        map.tracks = readTracks(group, map.frameCount());
    }
    if (group.has("made_from"))
        readMaking(group, map);
    return map;
}

void writePhase(const Hdf5Group& group, const SurfaceMap& map) {
    Rows<8> rows;
    Rows<1> probabilities;
    for (std::size_t track = 0; track < map.tracks.size(); ++track) {
        for (const auto& [frame, at, charge, confidence, probability] : map.tracks[track].points) {
            probabilities.push_back({probability});
            rows.push_back({static_cast<double>(track), static_cast<double>(map.tracks[track].kind),
                            static_cast<double>(frame), at.x(), at.y(), at.z(),
                            static_cast<double>(charge), confidence});
        }
    }
    group.set("cycle_hz", map.cycleHz);
    group.set("phase_version", programVersion());
    group.setArray("phase", map.phase);
    writeRows(group, "singularities", rows);
    writeRows(group, probabilityTable, probabilities);
}

} // namespace atrialab
