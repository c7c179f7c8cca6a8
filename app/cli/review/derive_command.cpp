#include "base/statistics.h"
#include "cli/review/layer_options.h"
#include "io/field_files.h"
#include "mapping/layers/layers.h"

namespace atrialab {
namespace {

struct DeriveOptions {
    MapChoice map;
    Layer layer = "dominant-frequency";
    std::optional<double> timeS;
    TimeRange range;
    LayerOptions layerOptions;
    Path output;
};

Span framesToDerive(const Field& field, std::optional<double> timeS) {
    if (!timeS)
        return {0, std::max<Index>(field.frameCount, 1)};
    const auto frame = field.frameAt(*timeS);
    if (!frame)
        throw Error("--time {} is outside the map, which runs from {:.2f} to {:.2f} s", *timeS,
                    field.timeline.startS, field.timeline.timeS(field.frameCount - 1));
    return {*frame, *frame + 1};
}

std::string summaryOf(const Field& field, Span frames) {
    std::vector<float> shown;
    double all = 0;
    for (Index frame = frames.first; frame < frames.end; frame += frames.size() / 500 * 2 + 1) {
        const FieldFrame some = field.at(frame);
        for (Index node = 0; node < some.values.size(); ++node, ++all)
            if (some.isShown(node))
                shown.push_back(some.values[node]);
    }
    const std::string what =
        fmt::format("{} ({}), {}", field.title, field.unit, field.originInWords());
    if (shown.empty())
        return what + ": the data supports it nowhere.";
    return fmt::format(
        "{}: median {:.4g}, 5% to 95% from {:.4g} to {:.4g}, known on {:.0f}% of the map.", what,
        median(shown), quantile(shown, 0.05), quantile(shown, 0.95),
        std::floor(100 * static_cast<double>(shown.size()) / all));
}

void runDerive(const DeriveOptions& options, Console& console) {
    if (!options.output.empty())
        checkOutput(options.output, {options.map.study});
    const Field field = withFileContext(options.map.study, [&] {
        MapSources sources =
            options.map.open(!layerNamed(options.layer).needsNoMap).during(options.range);
        sources.options = options.layerOptions;
        return deriveField(options.layer, sources);
    });
    const Span frames = framesToDerive(field, options.timeS);
    if (!options.output.empty())
        writeField(options.output, field, frames, console.progress());
    console.result(summaryOf(field, frames) +
                   (field.recording.empty() ? "" : "\nRecording: " + field.recording));
}

} // namespace

void addDeriveCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "derive",
                   "Compute a layer of a map, such as its conduction velocity, and export it",
                   "derive case.h5 --layer conduction-velocity -o velocity.csv", runDerive);
    options->map.addTo(*command);
    command->add_option("--layer", options->layer, "What to compute")->check(layerName());
    addLayerOptions(*command, options->layerOptions);
    addTimeOptions(*command, options->range.fromS, options->range.untilS);
    command->add_option("--time", options->timeS, "Only the frame at this time in seconds")
        ->check(within(-1e9, 1e9).description(""));
    command->add_option("-o,--output", options->output,
                        "A table (.csv), or for ParaView one frame (.vtp) or a time series (.pvd)");
}

} // namespace atrialab
