#include "cli/review/drawing_program.h"
#include "cli/review/layer_options.h"
#include "io/study/study_file.h"
#include "io/text.h"
#include "mapping/layers/layers.h"

namespace atrialab {
namespace {

struct DrawingOptions {
    std::vector<std::string> maps;
    std::vector<std::string> layers;
    bool noMap = false;
    LayerOptions layerOptions;
    std::vector<double> range;
    std::optional<double> threshold;
    std::string palette;
    DrawingRequest request;
};

/// Pairs maps with layers; a single one of either goes with all of the other.
std::vector<DrawingRequest::Panel> panelsOf(const DrawingOptions& options) {
    const auto count = std::max<std::size_t>({1, options.maps.size(), options.layers.size()});
    const auto entry = [&](const std::vector<std::string>& names, std::size_t panel) {
        if (count > 4 || (names.size() > 1 && names.size() != count))
            throw Error("give up to four views, each with one --map and one --layer");
        return names.empty() ? "" : names[panel % names.size()];
    };
    std::vector<DrawingRequest::Panel> panels;
    panels.reserve(count);
    for (std::size_t panel = 0; panel < count; ++panel)
        panels.push_back({entry(options.maps, panel), entry(options.layers, panel)});
    return panels;
}

void addLook(DrawingRequest::Look& look, const DrawingOptions& options) {
    const LayerOptions& layer = options.layerOptions;
    look.referenceChannel = layer.referenceChannel;
    look.before = layer.before;
    if (layer.referencePlace)
        look.referencePlace.assign(layer.referencePlace->begin(), layer.referencePlace->end());
    if (layer.windowMs)
        look.windowMs = {layer.windowMs->first, layer.windowMs->second};
    if (!options.range.empty() && options.range[0] >= options.range[1])
        throw CLI::ValidationError("--range", "give LOW,HIGH, with LOW the lower");
    if (options.range.empty() && !options.threshold && options.palette.empty())
        return;
    if (options.layers.empty())
        throw CLI::ValidationError("--layer",
                                   "name the layer that the range, threshold or palette is for");
    look.scales.push_back(
        fmt::format("{},{},{},{}", options.layers.front(),
                    options.range.empty() ? "," : fmt::to_string(fmt::join(options.range, ",")),
                    options.threshold ? fmt::to_string(*options.threshold) : "", options.palette));
}

void draw(const DrawingOptions& options, Console& console,
          const std::vector<std::string>& formats) {
    DrawingRequest request = options.request;
    if (std::ranges::count(formats, keyOf(Path(request.output).extension().string())) == 0)
        throw Error("{}: end the name in .{}", request.output, fmt::join(formats, " or ."));
    checkOutput(request.output, {request.study});
    request.panels = panelsOf(options);
    addLook(request.look, options);
    // Refused here, a wrong name costs no display.
    const auto study = openStudy(request.study);
    for (DrawingRequest::Panel& panel : request.panels)
        if (!options.noMap &&
            (!study->maps.empty() || !panel.map.empty() || !request.recording.empty()))
            panel.map = withFileContext(
                request.study, [&] { return chooseMap(*study, panel.map, request.recording); });
    runDrawingProgram(request, console);
    console.result(request.output + ": written.");
}

void runPicture(const DrawingOptions& options, Console& console) {
    draw(options, console, {"png", "gif"});
}

void runReport(const DrawingOptions& options, Console& console) {
    draw(options, console, {"pdf"});
}

void addSharedDrawingOptions(CLI::App& command, DrawingRequest& request) {
    command.add_option("study", request.study, "The study")->required();
    command.add_option("-o,--output", request.output, "The file to write")->required();
    command.add_option("--recording", request.recording,
                       "Draw this recording, by default with its newest map");
    command.add_option("--time", request.timeS, "In seconds; by default the map's middle")
        ->expected(1)
        ->allow_extra_args(false)
        ->default_str("")
        ->check(within(-1e9, 1e9).description(""));
    command.add_option("--low-voltage", request.lowVoltageMv, "The bipolar threshold in mV")
        ->check(within(0.01, 10));
    command
        .add_option("--isochrones", request.isochroneMs,
                    "Their spacing in ms; 0 lets the range choose")
        ->check(within(0, 500));
}

void addPictureCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "picture", "Draw up to four views as a PNG, or as an animated GIF",
        "picture case.h5 --map truth --map fibmap --layer phase --view PA -o case.png", runPicture);
    DrawingRequest& request = options->request;
    addSharedDrawingOptions(*command, request);
    const auto addList = [command = command](const char* flag, auto& list, const char* help) {
        return command->add_option(flag, list, help)->allow_extra_args(false)->default_str("");
    };
    addList("--map", options->maps, "Each view's map; by default the newest");
    addList("--layer", options->layers, "Each view's layer; by default phase")->check(layerName());
    addLayerOptions(*command, options->layerOptions);
    addList("--range", options->range, "LOW,HIGH: the ends of the first layer's scale")
        ->delimiter(',')
        ->expected(2)
        ->check(within(-1e9, 1e9).description(""));
    command
        ->add_option("--threshold", options->threshold,
                     "Draw a line where the first layer has this value")
        ->check(within(-1e9, 1e9).description(""));
    command->add_option("--palette", options->palette, "The first layer's colours")
        ->check(CLI::IsMember({"rainbow", "colour-blind", "diverging"}));
    addList("--scale", request.look.scales, "The window's settings for a layer")->group("");
    addList("--show", request.look.marks,
            "Also draw these; 'names' are the electrodes', with their splines")
        ->check(CLI::IsMember({"regions", "points", "lesions", "labels", "names"}));
    command->add_option("--lesion-value", request.look.lesionValue,
                        "A column of 'points --lesions' to colour ablation tags by");
    command->add_flag("--white", request.look.white, "On white, for print");
    addList("--annotator", request.annotators, "Also draw this author's tracks; repeatable");
    addList("--camera", request.camera, "The window's viewpoint")->delimiter(',')->group("");
    command->add_option("--view", request.view, "By default the side with most to see")
        ->transform(CLI::IsMember({"AP", "PA", "LAO", "RAO", "SUP"}, CLI::ignore_case));
    command->add_option("--width", request.width, "In pixels")->check(within(160, 16000));
    command->add_option("--height", request.height, "In pixels")->check(within(120, 16000));
    command->add_option("--seconds", request.seconds, "How much of the map an animation shows")
        ->check(within(0.01, 600));
    command->add_option("--speed", request.speed, "Of an animation; 1 is real time")
        ->check(within(0.01, 1));
    command->add_flag("--no-map", options->noMap, "Draw the recording on its bare wall")
        ->excludes("--map");
    command->add_flag("--trails", request.trails, "Draw where each singularity has just been");
    command->add_flag("--no-electrodes", request.hideElectrodes, "Leave out the electrodes");
    command->add_flag("--no-rotors", request.hideDetector, "Leave out the detector's tracks");
}

} // namespace

void addDrawingCommands(CLI::App& program, Console& console) {
    addPictureCommand(program, console);
    const auto [command, options] =
        addCommand(program, console, "report",
                   "Write a PDF with a map's layers, self-check, tracks, verdicts and provenance",
                   "report case.h5 -o case.pdf", runReport);
    addSharedDrawingOptions(*command, options->request);
    command->add_option("--map", options->maps, "The map's name; by default the newest")
        ->expected(1)
        ->allow_extra_args(false)
        ->default_str("");
}

} // namespace atrialab
