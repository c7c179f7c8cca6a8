#include "cli/file/commands.h"
#include "io/formats.h"
#include "mapping/contact.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

using Json = nlohmann::ordered_json;

struct InfoOptions {
    Path path;
    bool json = false;
    std::optional<double> rateHz;
};

Json toJson(const Recording& recording) {
    Json channels = Json::array();
    for (const Channel& channel : recording.channels)
        channels.push_back({{"name", channel.name}, {"unit", channel.unit}});
    return {{"name", recording.name},
            {"rate_hz", recording.timeline.rateHz},
            {"samples", recording.sampleCount()},
            {"origin", nameOf(recording.origin)},
            {"chamber", recording.chamber},
            {"channels", channels}};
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

template <typename Item>
Json toJson(const std::vector<Item>& items) {
    Json list = Json::array();
    for (const Item& item : items)
        list.push_back(toJson(item));
    return list;
}

std::string toText(const std::string& format, const Study& study) {
    std::string text = fmt::format("Format: {}\n", format);
    for (const Mesh& mesh : study.meshes)
        text += fmt::format("Mesh '{}': {} vertices, {} triangles\n", mesh.name, mesh.vertexCount(),
                            mesh.triangleCount());
    for (const Recording& recording : study.recordings) {
        text += fmt::format("Recording '{}' ({}): {} channels, {:.2f} s at {:.6g} Hz{}\n",
                            recording.name, nameOf(recording.origin), recording.channels.size(),
                            recording.durationS(), recording.timeline.rateHz,
                            recording.chamber.empty() ? "" : ", on '" + recording.chamber + "'");
        for (const Channel& channel : recording.channels)
            text += fmt::format("  {} ({})\n", channel.name, channel.unit);
    }
    for (const SurfaceMap& map : study.maps)
        text += fmt::format("Map '{}' ({}): {} nodes, {} frames at {:.6g} Hz, in {}\n", map.name,
                            map.originInWords(), map.mesh.vertexCount(), map.frameCount(),
                            map.timeline.rateHz, map.unit);
    for (const std::string& warning : warningsOf(study))
        text += fmt::format("Warning: {}\n", warning);
    return text;
}

Json toJson(const std::string& format, const Study& study) {
    return {{"format", format},
            {"meshes", toJson(study.meshes)},
            {"recordings", toJson(study.recordings)},
            {"maps", toJson(study.maps)},
            {"warnings", warningsOf(study)}};
}

void runInfo(const InfoOptions& options, Console& console) {
    const std::string format = formatOf(options.path);
    const Study study = readAnything(options.path, options.rateHz);
    console.result(options.json
                       ? toJson(format, study).dump(2, ' ', false, Json::error_handler_t::replace)
                       : toText(format, study));
}

} // namespace

void addInfoCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "info", "Say what a file, an export or a study holds",
                   "info case.h5 --json", runInfo);
    command->add_option("path", options->path, "What to describe")->required();
    command->add_flag("--json", options->json, "Write JSON");
    addRateOption(*command, options->rateHz);
}

} // namespace atrialab
