#include "cli/file/study_json.h"

#include "file_jobs/import.h"
#include "io/signals/signal_range.h"
#include "mapping/conditioning/contact.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

using Json = nlohmann::ordered_json;

Json toJson(const Recording& recording) {
    Json channels = Json::array();
    for (const Channel& channel : recording.channels)
        channels.push_back({{"name", channel.name}, {"unit", channel.unit}});
    Json events = Json::array();
    for (const Event& event : recording.events)
        events.push_back(
            {{"time_s", event.timeS}, {"duration_s", event.durationS}, {"text", event.text}});
    return {{"name", recording.name},
            {"rate_hz", recording.timeline.rateHz},
            {"samples", recording.sampleCount()},
            {"origin", nameOf(recording.origin)},
            {"chamber", recording.chamber},
            {"channels", channels},
            {"start_s", recording.timeline.startS},
            {"provenance", recording.provenance},
            {"events", events}};
}

Json toJson(const SurfaceMap& map) {
    return {{"name", map.name},
            {"origin", nameOf(map.origin)},
            {"source_origin", nameOf(map.sourceOrigin)},
            {"nodes", map.mesh.vertexCount()},
            {"frames", map.frameCount()},
            {"rate_hz", map.timeline.rateHz},
            {"start_s", map.timeline.startS},
            {"unit", map.unit},
            {"supported_share", map.supportedShare()},
            {"self_check", map.selfCheck},
            {"provenance", map.provenance}};
}

Json toJson(const Mesh& mesh) {
    return {
        {"name", mesh.name}, {"vertices", mesh.vertexCount()}, {"triangles", mesh.triangleCount()}};
}

Json toJson(const Question& question) {
    return {{"flag", question.flag},
            {"text", question.text},
            {"required", question.required},
            {"choices", question.choices},
            {"suggestion", question.suggestion}};
}

template <typename Item>
Json toJson(const std::vector<Item>& items) {
    Json list = Json::array();
    for (const Item& item : items)
        list.push_back(toJson(item));
    return list;
}

Json toJson(const std::string& format, const Study& study, const std::vector<Question>& questions) {
    return {{"format", format},
            {"meshes", toJson(study.meshes)},
            {"recordings", toJson(study.recordings)},
            {"maps", toJson(study.maps)},
            {"warnings", warningsOf(study)},
            {"questions", toJson(questions)}};
}

/// The lowest and highest value in each of a few hundred steps; null where nothing was measured.
Json outlineOfSignal(const std::string& name, const std::string& unit, const Signal& signal) {
    const Index steps = std::min<Index>(600, signal.size());
    Json lows = Json::array();
    Json highs = Json::array();
    for (Index step = 0; step < steps; ++step) {
        const Index first = step * signal.size() / steps;
        const auto part = signal.segment(first, (step + 1) * signal.size() / steps - first);
        const auto [low, high] = part.array().isFinite().any()
                                     ? rangeOf(part)
                                     : std::pair<double, double>(notMeasured, notMeasured);
        lows.push_back(low);
        highs.push_back(high);
    }
    return {{"name", name}, {"unit", unit}, {"low", lows}, {"high", highs}};
}

/// The start of some channels that are spread over the first recording, or of some nodes of a map.
Json outlinesOf(const Study& study) {
    constexpr Index mostChannels = 6;
    constexpr Index mostSamples = 6000;
    const Recording* recording = study.recordings.empty() ? nullptr : study.recordings.data();
    const SurfaceMap* map = findNamed(study.maps, "measured");
    if (recording == nullptr && map == nullptr)
        return Json::object();
    const Index count = recording != nullptr ? std::ssize(recording->channels) : map->values.cols();
    const Index length =
        std::min(mostSamples, recording != nullptr ? recording->sampleCount() : map->frameCount());
    Json channels = Json::array();
    for (Index shown = 0; shown < std::min(count, mostChannels); ++shown) {
        const Index index = shown * count / std::min(count, mostChannels);
        channels.push_back(recording != nullptr
                               ? outlineOfSignal(recording->channels[index].name,
                                                 recording->channels[index].unit,
                                                 recording->channels[index].samples.head(length))
                               : outlineOfSignal(fmt::format("node {}", index), map->unit,
                                                 map->values.col(index).head(length)));
    }
    return {{"samples", length},
            {"rate_hz", (recording != nullptr ? recording->timeline : map->timeline).rateHz},
            {"channels", channels}};
}

std::string dumped(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

} // namespace

std::string describeAsJson(const std::string& format, const Study& study,
                           const std::vector<Question>& questions) {
    return dumped(toJson(format, study, questions));
}

std::string describeAsJson(const ImportPreview& preview) {
    Json json = toJson(preview.format, preview.study, preview.questions);
    json["problem"] = preview.problem;
    json["outlines"] = outlinesOf(preview.study);
    return dumped(json);
}

} // namespace atrialab
