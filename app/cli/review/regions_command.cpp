#include "cli/review/layer_options.h"
#include "geometry/projection.h"
#include "geometry/wall_paths.h"
#include "io/field_files.h"
#include "io/study/review_documents.h"
#include "io/text.h"
#include "io/text/spreadsheet_text.h"
#include "mapping/layers/change_layers.h"
#include "mapping/layers/voltage.h"
#include "mapping/regions/left_atrium.h"
#include "mapping/regions/region_edits.h"

namespace atrialab {
namespace {

struct RegionsOptions {
    MapChoice map;
    LayerOptions layerOptions;
    bool automatic = false;
    std::string array;
    std::string drawn;
    std::vector<std::string> corners;
    std::vector<std::string> renamed;
    std::vector<std::string> removed;
    std::vector<Layer> layers;
    std::vector<std::string> thresholds;
    std::optional<double> timeS;
    Path output;
    Path labels;
};

std::string regionTable(const Mesh& wall, const Regions& regions,
                        const std::vector<WallValues>& layers) {
    std::string text = "region,area_cm2";
    for (const WallValues& layer : layers) {
        for (const char* figure : {"mean", "median", "q1", "q3", "known_share"})
            text += ',' + csvCell(fmt::format("{}_{}", layer.name, figure));
        if (layer.threshold)
            text += ',' + csvCell(fmt::format("{}_under_{}_cm2", layer.name, *layer.threshold));
        text +=
            fmt::format(",{},{}", csvCell(layer.name + "_unit"), csvCell(layer.name + "_origin"));
    }
    for (const RegionRow& row : measureRegions(wall, regions, layers)) {
        text += fmt::format("\n{},{:.3f}", csvCell(row.name), row.areaCm2);
        for (std::size_t index = 0; index < layers.size(); ++index) {
            const RegionFigures& own = row.layers[index];
            for (const double figure :
                 {own.mean, own.median, own.lowerQuartile, own.upperQuartile, own.knownShare})
                text += ',' + numberCell(figure);
            if (layers[index].threshold)
                text += ',' + numberCell(own.underCm2);
            text += fmt::format(",{},{}", csvCell(layers[index].unit), layers[index].origin);
        }
    }
    return text + '\n';
}

/// Each of `chosen` is "VALUE" for all layers, or "LAYER=VALUE".
std::optional<double> thresholdFor(const Layer& layer, const std::vector<std::string>& chosen) {
    std::optional<double> threshold;
    if (layerNamed(layer).palette == Palette::Voltage)
        threshold = lowVoltageMv;
    for (const std::string& entry : chosen) {
        const std::size_t sign = entry.rfind('=');
        const auto value = parseNumber(entry.substr(sign + 1));
        if (!value)
            throw CLI::ValidationError("--threshold", "give a number, or LAYER=NUMBER");
        if (sign == std::string::npos || entry.substr(0, sign) == layer)
            threshold = value;
    }
    return threshold;
}

void editRegions(const RegionsOptions& options, const Mesh& wall, Console& console) {
    Regions anatomy;
    if (options.automatic) {
        AtrialRegions found = findAtrialRegions(wall);
        console.warn(found.warnings);
        anatomy = std::move(found.regions);
    } else if (!options.array.empty()) {
        anatomy = regionsOfArray(named(wall.arrays, options.array, "array"));
    }
    const std::vector<int> drawn = options.drawn.empty()
                                       ? std::vector<int>()
                                       : verticesWithin(wall, placesOnWall(options.corners, wall));
    if (anatomy.empty() && drawn.empty() && options.renamed.empty() && options.removed.empty())
        return;
    changeRegions(options.map.study, wall, [&](Regions& regions) {
        if (!anatomy.empty())
            replaceAnatomy(regions, anatomy);
        if (!drawn.empty())
            addToRegion(regions, options.drawn, drawn);
        if (!options.renamed.empty())
            renameRegion(regions, options.renamed.at(0), options.renamed.at(1));
        for (const std::string& name : options.removed)
            removeRegion(regions, name);
    });
}

std::string vertexLabelTable(const Mesh& wall, const Regions& regions) {
    std::string text = "vertex,x,y,z,region\n";
    for (const Region& region : regions)
        for (const int vertex : region.vertices)
            text += fmt::format("{},{:.3f},{}\n", vertex, fmt::join(wall.vertices[vertex], ","),
                                csvCell(region.name));
    return text;
}

void runRegions(const RegionsOptions& options, Console& console) {
    for (const Path& output : {options.output, options.labels})
        if (!output.empty())
            checkOutput(output, {options.map.study});
    MapSources sources = options.map.openWall();
    sources.options = options.layerOptions;
    const Mesh& wall = *sources.wall;
    withFileContext(options.map.study, [&] {
        if (options.layers.empty())
            sources = sources.analysed();
        std::vector<WallValues> layers;
        for (const Layer& layer :
             options.layers.empty() ? summaryLayersOf(sources) : options.layers) {
            if (layerNamed(layer).palette == Palette::Phase)
                throw Error("phase is an angle, and has no mean or median; choose activation-time");
            layers.push_back(valuesOnWall(deriveField(layer, sources), wall, options.timeS));
            layers.back().threshold = thresholdFor(layer, options.thresholds);
        }
        editRegions(options, wall, console);
        const Regions regions = readRegions(options.map.study, wall);
        if (!options.labels.empty())
            writeText(options.labels, vertexLabelTable(wall, regions));
        deliverTable(regionTable(wall, regions, layers), options.output, console);
    });
}

struct CompareOptions {
    MapChoice map;
    std::string before;
    Path earlierStudy;
    std::vector<Layer> layers;
    Path output;
    Path difference;
};

void runCompare(const CompareOptions& options, Console& console) {
    const Path earlierStudy =
        options.earlierStudy.empty() ? options.map.study : options.earlierStudy;
    for (const Path& output : {options.output, options.difference})
        if (!output.empty())
            checkOutput(output, {options.map.study, earlierStudy});
    const MapSources later = options.map.openWall().analysed();
    const MapSources earlier =
        (options.before.empty()
             ? MapChoice{earlierStudy}.openWall()
             : withFileContext(earlierStudy,
                               [&] {
                                   return sourcesNamed(MapChoice{earlierStudy}.openWall().study,
                                                       options.before);
                               }))
            .analysed();
    const auto nameOfSide = [](const MapSources& side) {
        return side.map ? side.map->name : side.recordingName();
    };
    if (equivalent(earlierStudy, options.map.study) && nameOfSide(earlier) == nameOfSide(later))
        throw Error("{}: before and after are both '{}'; name the other with --before, --map or "
                    "--recording",
                    options.map.study.string(), nameOfSide(later));
    std::vector<Layer> layers = options.layers;
    if (layers.empty())
        for (const char* layer :
             {"dominant-frequency", "cycle-length", "conduction-velocity", "singularity-density",
              "bipolar-voltage", "exported-voltage", "exported-activation", "point-voltage"})
            if (missingInput(layer, earlier).empty() && missingInput(layer, later).empty())
                layers.emplace_back(layer);
    if (layers.empty())
        throw Error("'{}' and '{}' have no layer in common", nameOfSide(earlier),
                    nameOfSide(later));
    std::vector<WallValues> columns;
    for (const Layer& layer : layers) {
        LayerChange change(layer, earlier, later);
        change.before.threshold = change.after.threshold = thresholdFor(layer, {});
        if (columns.empty() && !options.difference.empty())
            writeField(options.difference, change.field, {0, 1});
        columns.insert(columns.end(), {change.before, change.after, change.change});
    }
    deliverTable(regionTable(*later.wall, readRegions(options.map.study, *later.wall), columns),
                 options.output, console);
}

} // namespace

void addRegionsCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "regions", "Name parts of the wall, and give each one's area and layers",
        "regions case.h5 --auto --layer dominant-frequency -o regions.csv", runRegions);
    options->map.addTo(*command);
    CLI::Option* automatic = command->add_flag(
        "--auto", options->automatic, "First name a left atrium's veins, appendage and walls");
    command
        ->add_option("--from-array", options->array,
                     "First make a region of each label in this array of the mesh")
        ->excludes(automatic);
    CLI::Option* draw = command->add_option("--draw", options->drawn,
                                            "Add what the corners enclose to this region");
    draw->needs(
        addPlaces(*command, "--corner", options->corners, "Of the outline, in mm; three or more")
            ->needs(draw));
    command->add_option("--rename", options->renamed, "OLD NEW; swaps them if both exist")
        ->expected(2)
        ->default_str("");
    command->add_option("--remove", options->removed, "A region to forget")
        ->allow_extra_args(false)
        ->default_str("");
    command->add_option("--layer", options->layers, "By default all that sum the map up")
        ->check(layerName())
        ->default_str("");
    command
        ->add_option("--threshold", options->thresholds,
                     "[LAYER=]VALUE: also give the area under it; for voltage by default 0.5")
        ->allow_extra_args(false)
        ->default_str("");
    addLayerTime(*command, options->timeS);
    addLayerOptions(*command, options->layerOptions);
    command->add_option("-o,--output", options->output, "The table; by default standard output");
    command->add_option("--labels", options->labels,
                        "Also write a table of each region's vertices");
}

void addCompareCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "compare",
                   "Compare a patient's map or recording with an earlier one, region by region",
                   "compare case.h5 --before fibmap --map fibmap-2 -o change.csv", runCompare);
    options->map.addTo(*command);
    command->add_option("--before", options->before, "The earlier map or recording");
    command->add_option("--before-study", options->earlierStudy,
                        "The study that holds it, if that is another");
    command
        ->add_option("--layer", options->layers,
                     "By default the rates, velocity, rotors and voltage that both have")
        ->check(layerName())
        ->default_str("");
    command->add_option("-o,--output", options->output, "The table; by default standard output");
    command->add_option("--difference", options->difference,
                        "Also write the first layer's difference map (.csv or .vtp)");
}

} // namespace atrialab
