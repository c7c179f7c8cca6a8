#include "cli/file/commands.h"
#include "io/study_file.h"
#include "jobs/import.h"
#include "mapping/contact.h"

namespace atrialab {
namespace {

struct ImportOptions {
    ImportRequest request;
    Path output;
};

std::string importSummary(const Study& study) {
    if (study.recordings.empty())
        return fmt::format("the map 'measured' with {} frames", study.maps.front().frameCount());
    const Recording& recording = study.recordings.front();
    const auto mapped = std::ranges::count_if(recording.channels, [](const Channel& channel) {
        return channel.type != SignalType::Surface && channel.hasUsableSamples();
    });
    return fmt::format("{:.1f} s of {} channels, {} of them usable on the wall of '{}'",
                       recording.durationS(), recording.channels.size(), mapped, recording.chamber);
}

void runImport(const ImportOptions& options, Console& console) {
    const ImportRequest& request = options.request;
    std::vector<Path> inputs = request.paths;
    inputs.insert(inputs.end(), {request.mesh, request.signalTable, request.electrodeTable});
    if (std::ranges::all_of(inputs, &Path::empty))
        throw CLI::RequiredError("An export's folder, or --mesh and --signals,");
    checkOutput(options.output, inputs);
    console.progress()(0, "Reading the files");
    const Study study = importStudy(request);
    writeStudy(options.output, study);
    console.warn(warningsOf(study));
    console.result(fmt::format("{}: {}", options.output.string(), importSummary(study)));
}

} // namespace

void addImportCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "import", "Make a study from an EnSite export or from plain files",
        "import --mesh atrium.obj --signals signals.csv --electrodes electrodes.csv --signal-type "
        "unipolar -o case.h5",
        runImport);
    ImportRequest& request = options->request;
    command->add_option("paths", request.paths, "An export's folder, or plain files in any order")
        ->default_str("");
    command->add_option("-o,--output", options->output, "The study to write")->required();
    command->add_option("--mesh", request.mesh, "OBJ, VTK, VTP, VTU, STL or PLY, in mm");
    command->add_option("--signals", request.signalTable,
                        "CSV: time_s, then a column for each channel");
    command->add_option("--electrodes", request.electrodeTable,
                        "CSV: name,x,y,z in mm; time_s too if they move");
    addChoice<SignalType>(*command, "--signal-type", request.signalType,
                          "What the channels hold; guessed if not given", recordedSignalTypes());
    addRateOption(*command, request.rateHz);
    command->add_option("--unit", request.unit, "The signals' unit, if the table does not say");
    command->add_option("--chamber", request.chamber,
                        "The mesh to map; by default the one that the electrodes lie in");
    addChoice<Origin>(*command, "--origin", request.origin, "Where the signals come from",
                      {"measured", "synthetic"});
}

} // namespace atrialab
