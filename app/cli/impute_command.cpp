#include "cli/commands.h"
#include "io/study/map_group.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "jobs/impute.h"
#include "mapping/methods/methods.h"

namespace atrialab {
namespace {

struct ImputeOptions {
    Path study;
    std::string name;
    ImputeSettings settings;
};

void runImpute(const ImputeOptions& options, Console& console) {
    const auto study = openStudy(options.study);
    const std::string name = options.name.empty() ? options.settings.method : options.name;
    checkMapName(name);
    checkOutput(options.study);
    if (const MapEntry* old = findNamed(study->maps, name);
        old != nullptr && old->origin != Origin::Imputed)
        throw Error("{}: the map '{}' is {} and would be lost; choose another --name",
                    options.study.string(), name, nameOf(old->origin));

    auto [map, warnings] = withFileContext(
        options.study, [&] { return imputeStudy(*study, options.settings, console.progress()); });
    map.name = name;
    console.warn(warnings);
    console.warn(storeMap(options.study, map));
    console.result(fmt::format(
        "{}: stored the map '{}', {}. The data supports {:.0f}% of it.\n{}\n{}\nRecording: {}",
        options.study.string(), name, map.originInWords(), 100 * map.supportedShare(),
        map.selfCheck, map.conclusion, map.provenance["recording"]));
}

} // namespace

void addFibMapOptions(CLI::App& command, ImputeSettings& settings) {
    command.add_option("--model", settings.model, "FibMap's weights; by default the shipped ones");
    command
        .add_option("--fine-tune-steps", settings.fineTuningSteps, "At most this many; 0 for none")
        ->check(within(0, 100000));
    command.add_option("--seed", settings.seed, "Chooses what is held out and hidden")
        ->check(seedRange());
    addDeviceOption(command, settings.device);
}

void addMethodOptions(CLI::App& command, ImputeSettings& settings) {
    std::vector<std::string> names;
    std::ranges::transform(mappingMethods(), std::back_inserter(names), &MethodRow::name);
    command.add_option("--method", settings.method, "FibMap, or a classical baseline")
        ->check(CLI::IsMember(names));
    command
        .add_option("--nodes", settings.nodes,
                    "Evenly spread nodes; a smaller mesh is used as it is")
        ->check(within(20, 20000));
    addFibMapOptions(command, settings);
}

void addImputeCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "impute", "Reconstruct the whole chamber from its recording",
                   "impute case.h5 --method fibmap", runImpute);
    ImputeSettings& settings = options->settings;
    command->add_option("study", options->study, "The study, which gets the map")->required();
    command->add_option("--name", options->name, "The map's name; by default the method's");
    command->add_option("--recording", settings.recording,
                        "The recording's name; by default the first");
    command
        ->add_option("--exclude", settings.excludedChannels,
                     "A channel to leave out; may be repeated")
        ->allow_extra_args(false);
    addTimeOptions(*command, settings.fromS, settings.untilS);
    CLI::Option* minute =
        command
            ->add_option(
                "--frames-from", settings.framesFromS,
                "Of over five minutes, the map has one minute's frames: those from this time on")
            ->check(within(-1e9, 1e9).description(""));
    command->add_flag("--all-frames", settings.allFrames, "Keep all frames, at up to 1 MB a second")
        ->excludes(minute);
    addMethodOptions(*command, settings);
}

} // namespace atrialab
