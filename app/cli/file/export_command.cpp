#include "cli/file/commands.h"
#include "cli/file/reading_options.h"
#include "cli/file/sheet_options.h"
#include "file_jobs/export.h"

namespace atrialab {
namespace {

void runExport(const ExportRequest& request, Console& console) {
    console.progress()(0, "Converting");
    const ExportResult result = exportData(request);
    console.warn(result.warnings);
    console.result(fmt::format("{}: {}", request.output.string(), result.summary));
}

} // namespace

void addExportCommand(CLI::App& program, Console& console) {
    const auto [command, request] = addCommand(
        program, console, "export", "Convert signals or a mesh from any file that can be read",
        "export recording.edf -o recording.csv", runExport);
    command->add_option("path", request->input, "A file, a folder, an archive or a study")
        ->required();
    command
        ->add_option("-o,--output", request->output,
                     "Signals as .csv, .hea (WFDB) or .edf; a mesh as .vtp, .obj or .pts "
                     "(openCARP); a map as .igb; mesh and points as .mat (OpenEP); a study as .h5")
        ->required();
    CLI::Option* map = command->add_option(
        "--map", request->map, "Write this map, with a channel for each node or on its own mesh");
    command
        ->add_option("--recording", request->recording,
                     "The recording to write; by default the first")
        ->excludes(map);
    command
        ->add_option("--mesh,--chamber", request->mesh,
                     "The mesh to write; by default the one that the electrodes lie in")
        ->excludes(map);
    command->add_option("--electrodes", request->electrodeTable,
                        "Also write the electrodes' positions to this table");
    command->add_option("--events", request->eventTable,
                        "Also write annotations, points and ablation tags to this table");
    addTimeOptions(*command, request->range.fromS, request->range.untilS);
    addMeshUnitOption(*command, request->meshUnit);
    addReadingOptions(*command, request->reading);
    addSheetOptions(*command, request->sheet);
}

} // namespace atrialab
