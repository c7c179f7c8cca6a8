#include "cli/file/commands.h"
#include "cli/file/reading_options.h"
#include "cli/file/sheet_options.h"
#include "cli/file/study_json.h"
#include "file_jobs/import.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "mapping/conditioning/contact.h"

namespace atrialab {
namespace {

struct ImportOptions {
    ImportRequest request;
    bool preview = false;
    bool adding = false;
};

std::string importSummary(const Study& study) {
    if (study.recordings.empty()) {
        const SurfaceMap* map = findNamed(study.maps, "measured");
        return map != nullptr
                   ? fmt::format("the map 'measured' with {} frames{}", map->frameCount(),
                                 map->origin == Origin::Measured
                                     ? ""
                                     : " of " + nameOf(map->origin) + " data")
                   : fmt::format("{} meshes and {} maps", study.meshes.size(), study.maps.size());
    }
    const Recording& recording = study.recordings.front();
    std::string summary =
        fmt::format("{:.1f} s of {} {}channels", recording.durationS(), recording.channels.size(),
                    recording.origin == Origin::Measured ? "" : nameOf(recording.origin) + " ");
    if (recording.chamber.empty())
        return summary;
    const auto mapped = std::ranges::count_if(recording.channels, [](const Channel& channel) {
        return channel.type != SignalType::Surface && channel.hasUsableSamples();
    });
    return fmt::format("{}, {} of them usable on the wall of '{}'", summary, mapped,
                       recording.chamber);
}

void runImport(const ImportOptions& options, Console& console) {
    ImportRequest request = options.request;
    if (options.adding)
        request.knownMeshes = openStudy(request.output)->meshes;
    std::vector<Path> inputs = request.paths;
    inputs.insert(inputs.end(), {request.mesh, request.signalFile, request.electrodes});
    if (std::ranges::all_of(inputs, &Path::empty))
        throw CLI::RequiredError("An export's folder, or --mesh and --signals,");
    if (options.preview)
        return console.result(describeAsJson(previewImport(request)));
    if (request.output.empty())
        throw CLI::RequiredError("--output");
    inputs.push_back(request.sheet.mask);
    checkOutput(request.output, inputs);
    console.progress()(0, "Reading the files");
    const Study study = importStudy(request);
    if (options.adding) {
        const std::vector<std::string> added = addToStudy(request.output, study);
        console.warn(warningsOf(study));
        return console.result(fmt::format("{}: {}. {}", request.output.string(),
                                          importSummary(study), fmt::join(added, " ")));
    }
    console.warn(writeStudy(request.output, study));
    console.warn(warningsOf(study));
    console.result(fmt::format("{}: {}", request.output.string(), importSummary(study)));
}

void addImportOptions(CLI::App& command, ImportOptions& options) {
    ImportRequest& request = options.request;
    command.add_option("paths", request.paths, "Files, folders or archives, in any order")
        ->default_str("");
    command.add_flag("--preview", options.preview,
                     "Write no study, but say in JSON what it would hold and what is unknown");
    command.add_option("--mesh", request.mesh, "OBJ, VTK, VTP, VTU, STL, PLY, openCARP or CARTO");
    command.add_option("--signals", request.signalFile,
                       "A table (time_s, then the channels), WFDB, EDF, MATLAB, NumPy, LabSystem, "
                       "CardioLab or a movie");
    command.add_option(
        "--electrodes", request.electrodes,
        "A table (name,x,y,z in mm; time_s too if they move), or a mapping system's export");
    addChoice<SignalType>(command, "--signal-type", request.signalType,
                          "What the channels hold; guessed if not given", recordedSignalTypes());
    command
        .add_option("--time-offset", request.timeOffsetS,
                    "The seconds by which the signals start after the positions")
        ->check(within(-1e6, 1e6));
    command.add_option("--chamber", request.chamber,
                       "The mesh to map; by default the one that the electrodes lie in");
    addMeshUnitOption(command, request.meshUnit);
    addChoice<Origin>(command, "--origin", request.origin,
                      "Where the signals come from; by default as the file says, or else measured",
                      {"measured", "synthetic"});
    addReadingOptions(command, request.reading);
    addSheetOptions(command, request.sheet);
}

} // namespace

void addImportCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "import",
        "Make a study from a mapping system's export or from other files",
        "import --mesh atrium.obj --signals signals.csv --electrodes electrodes.csv --signal-type "
        "unipolar -o case.h5",
        runImport);
    command->add_option("-o,--output", options->request.output, "The study to write");
    addImportOptions(*command, *options);
}

void addAddCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "add",
        "Add a recording to a study; without a mesh, it lies on the study's own",
        "add case.h5 --signals after.csv --electrodes electrodes.csv --signal-type unipolar",
        runImport);
    options->adding = true;
    command->add_option("study", options->request.output, "The study to add to")->required();
    addImportOptions(*command, *options);
}

} // namespace atrialab
