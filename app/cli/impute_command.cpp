#include "cli/commands.h"
#include "io/study/study_file.h"
#include "jobs/impute.h"

namespace atrialab {
namespace {

struct ImputeOptions {
    Path study;
    std::string name;
    ImputeSettings settings;
};

void runImpute(const ImputeOptions& options, Console& console) {
    const Study study = readStudy(options.study);
    const std::string name = options.name.empty() ? nameOf(options.settings.method) : options.name;
    checkMapName(name);
    checkOutput(options.study);
    if (const SurfaceMap* old = findNamed(study.maps, name);
        old != nullptr && old->origin != Origin::Imputed)
        throw Error("{}: the map '{}' is {} and would be lost; choose another --name",
                    options.study.string(), name, nameOf(old->origin));

    SurfaceMap map = withFileContext(
        options.study, [&] { return imputeStudy(study, options.settings, console.progress()); });
    map.name = name;
    storeMap(options.study, map);
    console.result(fmt::format("{}: stored the map '{}', {}. The data supports {:.0f}% of it.\n{}",
                               options.study.string(), name, map.originInWords(),
                               100 * map.supportedShare(), map.selfCheck));
}

} // namespace

void addFibMapOptions(CLI::App& command, ImputeSettings& settings) {
    command.add_option("--model", settings.model, "FibMap's weights; by default the shipped ones");
    command
        .add_option("--fine-tune-steps", settings.fineTuning.mostSteps,
                    "At most this many; 0 for none")
        ->check(within(0, 100000));
    command.add_option("--seed", settings.fineTuning.seed, "Chooses what is held out and hidden")
        ->check(seedRange());
    addDeviceOption(command, settings.fineTuning.device);
}

void addMethodOptions(CLI::App& command, ImputeSettings& settings) {
    addChoice<MethodName>(command, "--method", settings.method, "FibMap, or a classical baseline");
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
    addMethodOptions(*command, settings);
}

} // namespace atrialab
