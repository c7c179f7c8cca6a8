#include "cli/file/commands.h"
#include "cli/file/reading_options.h"
#include "cli/file/study_json.h"
#include "file_jobs/repair_meshes.h"
#include "io/inspection.h"
#include "io/movies/pixel_names.h"
#include "mapping/conditioning/contact.h"

namespace atrialab {
namespace {

struct InfoOptions {
    Path path;
    bool json = false;
    ReadOptions reading;
};

std::string toText(const std::string& format, const Study& study) {
    std::string text = fmt::format("Format: {}\n", format);
    for (const Mesh& mesh : study.meshes)
        text += fmt::format("Mesh '{}': {} vertices, {} triangles\n", mesh.name, mesh.vertexCount(),
                            mesh.triangleCount());
    for (const Recording& recording : study.recordings) {
        const std::string length =
            std::isnan(recording.timeline.rateHz)
                ? fmt::format("{} samples at an unknown rate", recording.sampleCount())
                : fmt::format("{:.2f} s at {:.6g} Hz", recording.durationS(),
                              recording.timeline.rateHz);
        text += fmt::format(
            "Recording '{}' ({}): {} channels, {}{}{}\n", recording.name, nameOf(recording.origin),
            recording.channels.size(), length,
            recording.chamber.empty() ? "" : ", on '" + recording.chamber + "'",
            recording.events.empty() ? "" : fmt::format(", {} events", recording.events.size()));
        if (recording.channels.size() > 256 && !pixelPlacesOf(recording).empty()) {
            text += fmt::format("  the pixels {} to {} ({})\n", recording.channels.front().name,
                                recording.channels.back().name, recording.channels.front().unit);
            continue;
        }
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

/// The counts stay the file's own.
void foretellRepairs(Inspection& found) {
    if (found.format == studyFormatName)
        return;
    Study repaired{.meshes = found.study.meshes};
    const bool inMillimetres =
        found.format.starts_with("ensite") || found.format == "carto" || found.format == "openep";
    repairMeshes(repaired, inMillimetres ? std::optional(LengthUnit::Millimetre) : std::nullopt);
    if (!inMillimetres)
        separateChambers(repaired);
    for (const std::string& repair : repaired.warnings)
        found.study.warnings.push_back("On import: " + repair);
}

void runInfo(const InfoOptions& options, Console& console) {
    Inspection found = inspect(options.path, options.reading);
    withFileContext(options.path, [&] { foretellRepairs(found); });
    for (const Question& question : found.questions)
        if (question.required)
            found.study.warnings.push_back(question.inWords());
    console.result(options.json ? describeAsJson(found.format, found.study, found.questions)
                                : toText(found.format, found.study));
}

} // namespace

void addInfoCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "info", "Say what a file, a folder, an archive or a study holds",
        "info case.h5 --json", runInfo);
    command->add_option("path", options->path, "What to describe")->required();
    command->add_flag("--json", options->json, "Write JSON");
    addReadingOptions(*command, options->reading);
}

} // namespace atrialab
