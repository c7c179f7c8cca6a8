#include "cli/file/reading_options.h"
#include "cli/rating/commands.h"
#include "rating/building/draft.h"
#include "rating/example.h"
#include "rating/files/formats.h"

namespace atrialab {
namespace {

enum class RatingLayout { Single, Pairs };
EnumNames namesOf(RatingLayout /*tag*/) {
    return {"single", "pairs"};
}

struct RatingCreateOptions {
    rating::Sources sources;
    rating::Design design;
    std::optional<RatingLayout> layout;
    Path questions;
    Path pack;
    Path key;

    void addFormOptionsTo(CLI::App& command) {
        addChoice<rating::ItemKind>(command, "--kind", sources.kind, "What the tracings are");
        addChoice<RatingLayout>(command, "--layout", layout,
                                "One tracing an item, or two to compare; by default pairs for MAPs "
                                "and phase maps");
    }

    rating::Questionnaire questionnaire() const {
        const rating::Questionnaire defaults = rating::defaultQuestionnaire(
            sources.kind, layout ? layout == RatingLayout::Pairs : hasCounterparts(sources.kind));
        return questions.empty() ? defaults : rating::readQuestions(questions, defaults);
    }
};

void runRatingCreate(const RatingCreateOptions& options, Console& console) {
    const rating::Sources& sources = options.sources;
    for (const Path& output : {options.pack, options.key})
        checkOutput(output, {sources.paths.real, sources.paths.synthetic, sources.labelTables.real,
                             sources.labelTables.synthetic, options.questions});
    const rating::Questionnaire questionnaire = options.questionnaire();
    rating::Design design = options.design;
    design.paired = questionnaire.paired;
    const auto pools =
        std::make_shared<const rating::Pools>(gatherPools(sources, console.progress()));
    console.warn(pools->warnings);
    const rating::Draft draft(pools, design);
    console.warn(draft.warnings());
    if (const auto kept = writeSealed(draft.seal(questionnaire), options.pack, options.key))
        console.warn({fmt::format("{} was the key of another pack, and is kept as {}.",
                                  options.key.string(), kept->string())});
    console.result(fmt::format("{}: {} items, to send to the raters\n"
                               "{}: the key, to keep from them\n{}",
                               options.pack.string(), design.count + design.repeats,
                               options.key.string(), draft.powerInWords()));
}

void runRatingQuestions(const RatingCreateOptions& options, Console& console) {
    console.result(questionsAsJson(options.questionnaire()));
}

void runRatingExample(const Path& folder, Console& console) {
    console.result(fmt::format("{}: the key of an example, beside its pack and made-up answers",
                               rating::writeExample(folder).string()));
}

void addRatingSourceOptions(CLI::App& command, rating::Sources& sources) {
    command
        .add_option("--real,--raw,--truth", sources.paths.real,
                    "A folder, a file or a study with the real tracings")
        ->required();
    command.add_option("--synthetic,--denoised,--imputed", sources.paths.synthetic,
                       "The same for the others. Without it, MAPs are denoised here, and phase "
                       "maps are both taken from the same studies");
    for (const rating::Side side : rating::bothSides) {
        command.add_option("--" + nameOf(side) + "-labels", sources.labelTables[side],
                           "ECGs: a table of files and classes; by default the folder's, or the "
                           "headers");
        command.add_option("--" + sideName(rating::ItemKind::Phase, side) + "-map",
                           sources.mapNames[side], "Phase maps: its name; by default the newest");
    }
    addReadingOptions(command, sources.reading);
}

} // namespace

void addRatingCreateCommands(CLI::App& group, Console& console) {
    const auto [command, options] = addCommand(
        group, console, "create", "Build a blinded questionnaire, and its key",
        "rating create --real ptbxl --synthetic generated --count 20 -o pack.h5 --key key.json",
        runRatingCreate);
    addRatingSourceOptions(*command, options->sources);
    command->add_option("-o,--output", options->pack, "The pack, for the raters")->required();
    command->add_option("--key", options->key, "The key, for you alone")->required();
    options->addFormOptionsTo(*command);
    rating::Design& design = options->design;
    command->add_option("--count", design.count, "Tracings, half of them real; or pairs")
        ->check(within(2, 500));
    command->add_option("--repeats", design.repeats, "How many of them are shown a second time")
        ->check(within(0, 400));
    addChoice<rating::Picking>(*command, "--pick", design.picking, "How tracings are chosen");
    command->add_option("--exclude", design.excluded, "A source, as the key names it; repeatable")
        ->default_str("");
    command->add_option("--questions", options->questions,
                        "An edited copy of what 'rating questions' prints");
    command->add_option("--seed", design.seed, "By default a random one, which the key records")
        ->check(seedRange());

    const auto [questions, form] =
        addCommand(group, console, "questions", "Print the default questions, for editing",
                   "rating questions --kind map > questions.json", runRatingQuestions);
    form->addFormOptionsTo(*questions);

    const auto [example, folder] =
        addCommand(group, console, "example", "Write a pack, its key and made-up answers",
                   "rating example -o example", runRatingExample);
    example->add_option("-o,--output", *folder, "A folder")->required();
}

} // namespace atrialab
