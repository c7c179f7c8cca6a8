#include "cli/review/commands.h"
#include "cli/review/drawing_program.h"
#include "io/study/study_file.h"
#include "io/tables/case_columns.h"
#include "mapping/layers/phenotypes.h"

namespace atrialab {
namespace {

struct PlotOptions {
    DrawingRequest request{.seconds = 2,
                           .width = 960,
                           .height = 480,
                           .plot = {.x = "dominant_frequency_hz", .y = "organisation"}};
    std::string map;
    std::string by;
    bool dark = false;
};

void runPlot(const PlotOptions& options, Console& console) {
    DrawingRequest request = options.request;
    const std::string format = keyOf(Path(request.output).extension().string());
    if (format != "svg" && format != "pdf" && format != "png")
        throw Error("{}: end the name in .svg, .pdf or .png", request.output);
    checkOutput(request.output, {request.study});
    const bool ofFolder = std::filesystem::is_directory(request.study);
    std::string& kind = request.plot.kind;
    if (kind.empty())
        kind = ofFolder ? "measures" : "traces";
    if (ofFolder != (kind == "measures" || kind == "embedding"))
        throw Error("{}: the plot '{}' is of {}", request.study, kind,
                    ofFolder ? "one study" : "a folder of studies");
    if (ofFolder) {
        const CaseColumns columns = caseColumnsIn(request.study);
        const PatientGroup group =
            describePatients(request.study, options.map, openStudy, console.progress());
        console.warn(group.warnings);
        const char* usual =
            std::ranges::count(columns.headings, "group", keyOf) > 0 ? "group" : "rhythm";
        request.plot.groups = groupsBy(options.by.empty() ? usual : options.by, group, columns);
    }
    request.panels = {{options.map}};
    request.look.white = !options.dark;
    runDrawingProgram(request, console);
    console.result(request.output + ": written.");
}

} // namespace

void addPlotCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "plot",
        "Draw a study's traces, driver or hidden state, or a folder's patients, as SVG, PDF or PNG",
        "plot case.h5 --time 2 --seconds 3 -o traces.svg", runPlot);
    DrawingRequest& request = options->request;
    command->add_option("path", request.study, "A study, or a folder of studies")->required();
    command->add_option("-o,--output", request.output, "The file to write")->required();
    command
        ->add_option("--kind", request.plot.kind,
                     "By default traces of a study, and measures of a folder")
        ->check(CLI::IsMember({"traces", "hidden-state", "measures", "embedding", "driver"}));
    command
        ->add_option("--driver", request.plot.driver,
                     "The rank of the one whose electrograms are drawn")
        ->check(within(1, 99));
    command->add_option("--map", options->map, "The map's name; by default the newest");
    command->add_option("--recording", request.recording, "The recording's name");
    command->add_option("--time", request.timeS, "Where the traces begin, in seconds")
        ->expected(1)
        ->allow_extra_args(false)
        ->default_str("")
        ->check(within(-1e9, 1e9).description(""));
    command->add_option("--seconds", request.seconds, "How long they are")
        ->check(within(0.01, 600));
    command->add_option("--filter", request.plot.filters, "Display filters; repeatable")
        ->allow_extra_args(false)
        ->default_str("")
        ->check(CLI::IsMember({"notch", "band", "far-field"}));
    command->add_option("--by", options->by,
                        "Colour patients by this column, or by 'rhythm'; by default 'group'");
    command->add_option("--x", request.plot.x, "The measure along the bottom")
        ->check(CLI::IsMember(namesOf(PlainMeasure{})));
    command->add_option("--y", request.plot.y, "The other")
        ->check(CLI::IsMember(namesOf(PlainMeasure{})));
    command->add_option("--width", request.width, "In pixels, at 96 to the inch")
        ->check(within(400, 4000));
    command->add_option("--height", request.height, "Traces take as much as they need")
        ->check(within(200, 4000));
    command->add_flag("--dark", options->dark, "As on the screen, not on white");
}

} // namespace atrialab
