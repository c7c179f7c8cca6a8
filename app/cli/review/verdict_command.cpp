#include "cli/review/commands.h"
#include "io/study/review_store.h"

namespace atrialab {
namespace {

struct VerdictOptions {
    MapChoice map;
    std::optional<Decision> decision;
    std::string author;
    std::string comment;
};

void runVerdict(const VerdictOptions& options, Console& console) {
    const auto map = options.map.open().map;
    const std::string fingerprint = fingerprintOf(*map);
    if (options.decision) {
        checkAuthor(options.author);
        storeEdit(
            options.map.study, map->name,
            {{.verdicts = {{options.author, *options.decision, options.comment, fingerprint}}}});
    }
    std::string lines;
    for (const Verdict& verdict : readReview(options.map.study, map->name).verdicts)
        lines += verdict.inWords(fingerprint) + "\n";
    console.result(lines.empty() ? fmt::format("The map '{}' has no verdict yet.", map->name)
                                 : lines);
}

} // namespace

void addVerdictCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "verdict", "List the verdicts on a map, or give one",
                   "verdict case.h5 --set unsure --author A --comment 'Few electrodes on the roof'",
                   runVerdict);
    options->map.addTo(*command);
    CLI::Option* author = command->add_option("--author", options->author, "Whose verdict it is");
    CLI::Option* set =
        addChoice<Decision>(*command, "--set", options->decision, "The verdict")->needs(author);
    command->add_option("--comment", options->comment, "Why")->needs(set);
}

} // namespace atrialab
