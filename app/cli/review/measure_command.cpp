#include "cli/review/layer_options.h"
#include "geometry/projection.h"
#include "geometry/wall_paths.h"
#include "io/text/spreadsheet_text.h"
#include "mapping/layers/fields.h"
#include "mapping/regions/region_table.h"

namespace atrialab {
namespace {

struct MeasureOptions {
    MapChoice map;
    LayerOptions layerOptions;
    std::vector<std::string> places;
    std::vector<Layer> layers;
    std::optional<double> timeS;
    Path output;
};

void runMeasure(const MeasureOptions& options, Console& console) {
    if (!options.output.empty())
        checkOutput(options.output, {options.map.study});
    MapSources sources = options.map.openWall();
    sources.options = options.layerOptions;
    const std::vector<Vec3> places = placesOnWall(options.places, *sources.wall);
    std::string header = "x,y,z,along_wall_mm";
    std::vector<std::string> rows;
    double alongMm = 0;
    for (std::size_t place = 0; place < places.size(); ++place) {
        alongMm +=
            place > 0
                ? pathLengthMm(pathAlongWall(*sources.wall, {places[place - 1], places[place]}))
                : 0;
        rows.push_back(fmt::format("{:.2f},{:.2f}", fmt::join(places[place], ","), alongMm));
    }
    for (const Layer& layer : options.layers) {
        const Field field =
            withFileContext(options.map.study, [&] { return deriveField(layer, sources); });
        const FieldFrame frame = field.at(frameOrMiddle(field, options.timeS));
        const Projector projector(*field.mesh);
        header += fmt::format(",{},{},{}", csvCell(layer), csvCell(layer + "_unit"),
                              csvCell(layer + "_origin"));
        for (std::size_t place = 0; place < places.size(); ++place)
            rows[place] += fmt::format(
                ",{},{},{}", numberCell(valueAt(field, frame, projector.project(places[place]))),
                csvCell(field.unit), field.originInWords());
    }
    deliverTable(fmt::format("{}\n{}\n", header, fmt::join(rows, "\n")), options.output, console);
}

} // namespace

void addMeasureCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "measure",
                   "Give the distance along the wall through some places, and layers' values there",
                   "measure case.h5 --at 12,20,5 --at 30,4,-8 --layer cycle-length", runMeasure);
    options->map.addTo(*command);
    addPlaces(*command, "--at", options->places, "A place in mm; repeatable")->required();
    command->add_option("--layer", options->layers, "The layers to read")
        ->check(layerName())
        ->default_str("");
    addLayerTime(*command, options->timeS);
    addLayerOptions(*command, options->layerOptions);
    command->add_option("-o,--output", options->output, "The table; by default standard output");
}

} // namespace atrialab
