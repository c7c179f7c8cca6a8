#include "cli/ecg/commands.h"
#include "ecg/ecg_manifest.h"
#include "learn/ecg/evaluator.h"
#include "learn/ecg/generator.h"

namespace atrialab {
namespace {

struct GenerateEcgOptions {
    std::vector<std::string> classes;
    std::vector<std::string> statements;
    EcgOrder order;
    std::string rhythm = "any";
    EcgFileFormat format = EcgFileFormat::Wfdb;
    Path model;
    Path evaluator;
    Path folder;
};

void runGenerateEcg(const GenerateEcgOptions& options, Console& console) {
    if (options.classes.empty() && options.statements.empty())
        throw CLI::RequiredError("--class or --statement");
    EcgOrder order = options.order;
    order.wish.statements = statementsNamed(fmt::to_string(fmt::join(options.statements, " ")));
    if (options.rhythm != "any")
        order.wish.irregular = options.rhythm == "irregular";
    order.wish.check();
    makeEcgFolder(options.folder);
    if (const double rate = order.wish.beatsPerMinute.value_or(60); rate < 45 || rate > 150)
        console.warn(
            {"Few real ECGs are outside 45 to 150 a minute, so these may be less realistic."});

    if (order.wish.ageYears.value_or(60) < 18)
        console.warn({"Few training ECGs are children's, so these may look like adults'."});
    // In lots, so that memory does not grow with the count.
    constexpr Index lot = 1000;
    std::set<std::string> classes(options.classes.begin(), options.classes.end());
    if (classes.empty())
        classes.insert("");
    std::vector<std::string> names;
    const auto total = static_cast<double>(options.order.count * std::ssize(classes));
    double done = 0;
    const Path kept = unusedKeptFolder(options.folder);
    Index keptCount = 0;
    for (const std::string& name : classes) {
        if (!name.empty())
            order.wish.diagnosis = enumNamed<EcgClass>(name);
        names.push_back(order.wish.name());
        for (order.firstNumber = 1; order.firstNumber <= options.order.count;
             order.firstNumber += lot) {
            order.count = std::min(lot, options.order.count + 1 - order.firstNumber);
            const double before = std::exchange(done, done + static_cast<double>(order.count));
            std::vector<Ecg> ecgs = generateEcgs(
                {order}, options.model, console.progress().part(before / total, done / total));
            const std::vector<QualityVote> votes = scoreEcgs(ecgs, options.evaluator);
            for (std::size_t index = 0; index < ecgs.size(); ++index)
                ecgs[index].provenance["quality_score"] =
                    fmt::format("{:.3f}", votes[index].score());
            keptCount += writeEcgsKeeping(options.folder, ecgs, options.format, kept);
            if (addToManifest(options.folder, ecgs, options.format, kept))
                console.warn({fmt::format("The folder had another manifest, which is kept in {}.",
                                          kept.string())});
        }
    }
    if (keptCount > 0)
        console.warn({fmt::format(
            "{} records of the same names were made with other settings, and are kept in {}.",
            keptCount, kept.string())});
    console.result(fmt::format("{}: {} synthetic ECGs of {}", options.folder.string(), total,
                               fmt::join(names, ", ")));
}

} // namespace

void addEcgSamplerOptions(CLI::App& command, EcgOrder& order) {
    command.add_option("--seed", order.seed, "The same seed gives the same ECGs")
        ->check(seedRange());
    command
        .add_option("--sampler-steps", order.samplerSteps,
                    "For each stage; the shipped model's full sampler has 100")
        ->check(within(1, 10000));
    command
        .add_option(
            "--guidance", order.guidance,
            "Above 1, beats are more typical and less varied; by default 1, or 1.5 for statements")
        ->check(within(0, 4));
}

void addGenerateEcg(CLI::App& generate, Console& console) {
    const auto [command, options] =
        addCommand(generate, console, "ecg", "Synthetic 12-lead ECGs: 10 s at 100 Hz, in mV",
                   "generate ecg --class MI --count 20 -o synthetic", runGenerateEcg);
    command->add_option("--class", options->classes, "One, or several with commas")
        ->delimiter(',')
        ->check(CLI::IsMember(namesOf(EcgClass{})));
    command
        ->add_option("--statement", options->statements,
                     "SCP codes that every ECG shows together, with commas")
        ->delimiter(',')
        ->check(
            CLI::IsMember(codesOf(Statements().set()), CLI::ignore_case, CLI::ignore_underscore));
    command->add_option("--age", options->order.wish.ageYears, "In years; by default as they occur")
        ->check(within(0, 110));
    addChoice<Sex>(*command, "--sex", options->order.wish.sex, "By default as they occur");
    command->add_option("--count", options->order.count, "Of each class")->check(within(1, 1e6));
    command->add_option("-o,--output", options->folder, "A folder for the records")->required();
    command
        ->add_option("--heart-rate", options->order.wish.beatsPerMinute,
                     "Beats a minute; by default as they occur in the class")
        ->check(within(slowestBpm, fastestBpm));
    command
        ->add_option("--rhythm", options->rhythm,
                     "Irregular is atrial fibrillation; 'any' mixes them as in the class")
        ->check(CLI::IsMember({"any", "regular", "irregular"}));
    addChoice<EcgFileFormat>(*command, "--format", options->format, "Of the records");
    addEcgSamplerOptions(*command, options->order);
    addEcgGeneratorOption(*command, options->model);
    addEcgEvaluatorOption(*command, options->evaluator);
}

} // namespace atrialab
