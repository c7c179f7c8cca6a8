#include "io/study/study_groups.h"

#include "base/fingerprint.h"
#include "io/study/stored_values.h"

namespace atrialab {
namespace {

constexpr std::array pathTables{std::pair{"electrodes", &Channel::electrode},
                                std::pair{"on_wall", &Channel::onWall}};

void writeMeshArrays(const Hdf5Group& group, const Mesh& mesh) {
    if (mesh.arrays.empty())
        return;
    Frames values(mesh.vertexCount(), mesh.arrays.size());
    std::vector<std::string> names;
    std::vector<std::string> units;
    for (const MeshArray& array : mesh.arrays) {
        if (array.values.size() != values.rows())
            throw Error("the array '{}' does not fit the mesh '{}'", array.name, mesh.name);
        values.col(std::ssize(names)) = array.values;
        names.push_back(array.name);
        units.push_back(array.unit);
    }
    group.setArray("arrays", values);
    group.setTexts("array_names", names);
    group.setTexts("array_units", units);
}

void readMeshArrays(const Hdf5Group& group, Mesh& mesh) {
    if (!group.has("array_names"))
        return;
    const auto names = group.texts("array_names");
    const auto units = group.texts("array_units");
    const Frames values = group.array<float>("arrays", std::ssize(names));
    if (units.size() != names.size() || values.rows() != mesh.vertexCount())
        throw Error("the study is damaged: a mesh's arrays do not fit it");
    for (Index array = 0; array < values.cols(); ++array)
        mesh.arrays.push_back({names[array], units[array], values.col(array)});
}

/// The first release stored none.
std::string idOf(const Hdf5Group& recording) {
    if (recording.hasAttribute("id"))
        return recording.text("id");
    return fmt::format(
        "{:016x}",
        fnv1a(fmt::format("{} {} {}", recording.text("name"), recording.rowCount("signals"),
                          fmt::join(recording.texts("channel_names"), ","))));
}

void writeEvents(const Hdf5Group& group, const std::vector<Event>& events) {
    if (events.empty())
        return;
    Rows<2> times;
    std::vector<std::string> texts;
    for (const Event& event : events) {
        times.push_back({event.timeS, event.durationS});
        texts.push_back(event.text);
    }
    writeRows(group, "event_times", times);
    group.setTexts("event_texts", texts);
}

std::vector<Event> readEvents(const Hdf5Group& group) {
    if (!group.has("event_times"))
        return {};
    const auto times = group.array<double>("event_times", 2);
    const auto texts = group.texts("event_texts");
    if (std::ssize(texts) != times.rows())
        throw Error("the study is damaged: its event lists differ in length");
    std::vector<Event> events;
    events.reserve(times.rows());
    for (Index row = 0; row < times.rows(); ++row)
        events.push_back({times(row, 0), times(row, 1), texts[row]});
    return events;
}

/// Passes the signals to `take` in pages that fit the processor's cache.
void forEachPage(const Hdf5Group& group, Index channelCount,
                 const std::function<void(Index first, const Frames& page)>& take) {
    const Index sampleCount = group.rowCount("signals");
    const Index length = 1 + (1 << 17) / (channelCount + 1);
    for (Index first = 0; first < sampleCount; first += length)
        take(first,
             group.rows("signals", {first, std::min(first + length, sampleCount)}, channelCount));
}

/// For a study that does not list them.
std::vector<std::vector<Span>> scanRecordedSpans(const Hdf5Group& group, Index channelCount) {
    std::vector<std::vector<Span>> recorded(channelCount);
    forEachPage(group, channelCount, [&](Index first, const Frames& page) {
        const bool whole = std::isfinite(page.sum());
        for (Index channel = 0; channel < channelCount; ++channel) {
            std::vector<Span>& spans = recorded[channel];
            for (const Span span :
                 whole ? std::vector<Span>{{0, page.rows()}} : measuredSpans(page.col(channel))) {
                if (spans.empty() || spans.back().end != first + span.first)
                    spans.push_back({first + span.first});
                spans.back().end = first + span.end;
            }
        }
    });
    return recorded;
}

} // namespace

std::vector<Hdf5Group> numberedGroups(const Hdf5Group& root, const std::string& list) {
    std::vector<Hdf5Group> groups;
    while (root.has(list) && root.child(list).has(std::to_string(groups.size())))
        groups.push_back(root.child(list).child(std::to_string(groups.size())));
    return groups;
}

void writeProvenance(const Hdf5Group& owner, const Provenance& provenance) {
    const Hdf5Group group = owner.addChild("provenance");
    for (const auto& [key, value] : provenance)
        group.set(key, value);
}

Provenance readProvenance(const Hdf5Group& owner) {
    Provenance provenance;
    if (owner.has("provenance")) {
        const Hdf5Group group = owner.child("provenance");
        for (const std::string& key : group.attributeNames())
            provenance[key] = group.text(key);
    }
    return provenance;
}

void writeMeshGroup(const Hdf5Group& group, const Mesh& mesh) {
    RowMatrix<double> vertices(mesh.vertexCount(), 3);
    for (Index vertex = 0; vertex < vertices.rows(); ++vertex)
        vertices.row(vertex) = mesh.vertices[vertex];
    RowMatrix<int> triangles(mesh.triangleCount(), 3);
    for (Index face = 0; face < triangles.rows(); ++face)
        std::ranges::copy(mesh.triangles[face], triangles.row(face).begin());
    group.set("name", mesh.name);
    if (mesh.axes != PatientAxes{}) {
        RowMatrix<double> axes(3, 3);
        axes << mesh.axes.left.transpose(), mesh.axes.back.transpose(), mesh.axes.head.transpose();
        group.setArray("patient_axes", axes);
    }
    writeMeshArrays(group, mesh);
    group.setArray("vertices", vertices);
    group.setArray("triangles", triangles);
}

Mesh readMeshGroup(const Hdf5Group& group) {
    Mesh mesh{.name = textOr(group, "name", "")};
    const auto vertices = group.array<double>("vertices", 3);
    const auto triangles = group.array<int>("triangles", 3);
    if (triangles.size() == 0 || !vertices.allFinite())
        throw Error("the study is damaged: a mesh is empty or holds NaN");
    checkedIndex(triangles.minCoeff(), vertices.rows(), "vertex");
    checkedIndex(triangles.maxCoeff(), vertices.rows(), "vertex");
    for (const auto vertex : vertices.rowwise())
        mesh.vertices.emplace_back(vertex);
    for (const auto corners : triangles.rowwise())
        mesh.triangles.push_back({corners[0], corners[1], corners[2]});
    if (group.has("patient_axes")) {
        const auto axes = group.array<double>("patient_axes", 3);
        if (axes.rows() != 3 || !axes.isUnitary(1e-3))
            throw Error("the study is damaged: a mesh's patient axes are not at right angles");
        mesh.axes = {axes.row(0), axes.row(1), axes.row(2)};
    }
    readMeshArrays(group, mesh);
    return mesh;
}

Recording readRecordingHeader(const Hdf5Group& group) {
    Recording recording{.name = group.text("name"),
                        .origin = enumNamed<Origin>(group.text("origin")),
                        .timeline = readTimeline(group),
                        .chamber = group.text("chamber"),
                        .provenance = readProvenance(group),
                        .events = readEvents(group),
                        .id = idOf(group)};
    const auto names = group.texts("channel_names");
    const auto units = group.texts("channel_units");
    const auto types = group.texts("channel_types");
    if (units.size() != names.size() || types.size() != names.size())
        throw Error("the study is damaged: its channel lists differ in length");
    for (std::size_t index = 0; index < names.size(); ++index)
        recording.channels.push_back(
            {names[index], units[index], enumNamed<SignalType>(types[index])});

    const auto channelOf = [&](double number) -> Channel& {
        return recording.channels[checkedIndex(number, std::ssize(names), "channel")];
    };
    for (const auto& [table, member] : pathTables) {
        const auto entries = group.array<double>(table, 5);
        for (const auto row : entries.rowwise())
            (channelOf(row[0]).*member).append(row[1], row.tail<3>());
    }
    const auto exclusions = group.array<double>("exclusions", 4);
    const Index sampleCount = group.rowCount("signals");
    for (const auto row : exclusions.rowwise())
        channelOf(row[0]).exclusions.push_back(
            {checkedSpan(row[1], row[2], sampleCount), checkedEnum<Fault>(row[3], "fault")});
    return recording;
}

std::vector<std::string> recordingIds(const Hdf5Group& root) {
    std::vector<std::string> ids;
    for (const Hdf5Group& group : numberedGroups(root, "recordings")) {
        std::string id = idOf(group);
        while (std::ranges::count(ids, id) > 0)
            id += '+';
        ids.push_back(id);
    }
    return ids;
}

std::vector<Recording> recordingHeaders(const Hdf5Group& root) {
    const std::vector<std::string> ids = recordingIds(root);
    std::vector<Recording> headers;
    for (const Hdf5Group& group : numberedGroups(root, "recordings")) {
        headers.push_back(readRecordingHeader(group));
        headers.back().id = ids[headers.size() - 1];
    }
    return headers;
}

std::optional<Hdf5Group> recordingGroupOf(const Hdf5Group& root, const std::string& id) {
    const std::vector<std::string> ids = recordingIds(root);
    const auto found = std::ranges::find(ids, id);
    return found == ids.end()
               ? std::nullopt
               : std::optional(root.child("recordings").child(std::to_string(found - ids.begin())));
}

void writeRecordingGroup(const Hdf5Group& group, const Recording& recording) {
    group.set("name", recording.name);
    group.set("id", recording.id.empty() ? identityOf(recording) : recording.id);
    group.set("origin", nameOf(recording.origin));
    group.set("chamber", recording.chamber);
    writeTimeline(group, recording.timeline);
    writeProvenance(group, recording.provenance);

    Frames signals(recording.sampleCount(), recording.channels.size());
    std::vector<std::string> names;
    std::vector<std::string> units;
    std::vector<std::string> types;
    std::map<std::string, Rows<5>> paths;
    Rows<4> exclusions;
    Rows<3> recorded;
    for (Index index = 0; index < signals.cols(); ++index) {
        const Channel& channel = recording.channels[index];
        const auto number = static_cast<double>(index);
        signals.col(index) = channel.samples;
        names.push_back(channel.name);
        units.push_back(channel.unit);
        types.push_back(nameOf(channel.type));
        for (const auto& [table, member] : pathTables) {
            const ElectrodePath& path = channel.*member;
            for (std::size_t entry = 0; entry < path.timesS().size(); ++entry) {
                const Vec3& at = path.positions()[entry];
                paths[table].push_back({number, path.timesS()[entry], at.x(), at.y(), at.z()});
            }
        }
        for (const auto& [span, fault] : channel.exclusions)
            exclusions.push_back({number, static_cast<double>(span.first),
                                  static_cast<double>(span.end), static_cast<double>(fault)});
        for (const Span span : measuredSpans(channel.samples))
            recorded.push_back(
                {number, static_cast<double>(span.first), static_cast<double>(span.end)});
    }
    group.setArray("signals", signals);
    group.setTexts("channel_names", names);
    group.setTexts("channel_units", units);
    group.setTexts("channel_types", types);
    for (const auto& [table, member] : pathTables)
        writeRows(group, table, paths[table]);
    writeRows(group, "exclusions", exclusions);
    writeRows(group, "recorded", recorded);
    writeEvents(group, recording.events);
}

Recording readRecordingGroup(const Hdf5Group& group) {
    Recording recording = readRecordingHeader(group);
    const Index sampleCount = group.rowCount("signals");
    for (Channel& channel : recording.channels)
        channel.samples.resize(sampleCount);
    forEachPage(group, std::ssize(recording.channels), [&](Index first, const Frames& page) {
        for (Index channel = 0; channel < page.cols(); ++channel)
            recording.channels[channel].samples.segment(first, page.rows()) = page.col(channel);
    });
    return recording;
}

PagedRecording readRecordingOutline(const Hdf5Group& group) {
    PagedRecording recording{readRecordingHeader(group), group.rowCount("signals")};
    const Index channelCount = std::ssize(recording.header.channels);
    if (!group.has("recorded")) {
        recording.recorded = scanRecordedSpans(group, channelCount);
        return recording;
    }
    recording.recorded.resize(channelCount);
    const auto table = group.array<double>("recorded", 3);
    for (const auto row : table.rowwise())
        recording.recorded[checkedIndex(row[0], channelCount, "channel")].push_back(
            checkedSpan(row[1], row[2], recording.sampleCount));
    return recording;
}

} // namespace atrialab
