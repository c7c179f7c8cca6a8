#include "cli/review/commands.h"
#include "io/study/review_store.h"
#include "mapping/layers/agreement.h"
#include "mapping/layers/waveforms.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct AgreementOptions {
    MapChoice map;
    std::string author;
    std::string reference = detectorName;
    double toleranceMm = defaultToleranceMm;
    double fromS = -1e9;
    double untilS = 1e9;
    bool json = false;
};

void runAgreement(const AgreementOptions& options, Console& console) {
    const MapSources sources = options.map.open();
    const SurfaceMap& map = *sources.map;
    const Review review = readReview(options.map.study, map.name);
    const auto tracksOf = [&](const std::string& author) {
        if (author == detectorName)
            return detectedTracks(*withPhase(sources.map));
        if (const auto authors = review.authors(); std::ranges::count(authors, author) == 0)
            throw Error("{}: '{}' has not annotated the map '{}'; choose from: {}{}{}",
                        options.map.study.string(), author, map.name, fmt::join(authors, ", "),
                        authors.empty() ? "" : ", ", detectorName);
        return review.tracksOf(author);
    };
    const Span frames{map.timeline.nearestSample(options.fromS),
                      map.timeline.nearestSample(options.untilS) + 1};
    const Agreement agreement =
        measureAgreement(tracksOf(options.author), tracksOf(options.reference), map.timeline,
                         frames, Projector(*sources.wall), options.toleranceMm);
    if (!options.json)
        return console.result(fmt::format("{} against {}, within {} mm. {}", options.author,
                                          options.reference, options.toleranceMm,
                                          agreement.inWords()));
    console.result(nlohmann::ordered_json{{"precision", agreement.precision()},
                                          {"recall", agreement.recall()},
                                          {"mean_distance_mm", agreement.meanDistanceMm()},
                                          {"matches", agreement.matches},
                                          {"author_points", agreement.candidates},
                                          {"reference_points", agreement.references}}
                       .dump());
}

} // namespace

void addAgreementCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "agreement",
                   "Compare one annotator's singularities with another's, or with the detector's",
                   "agreement case.h5 --author A --reference B", runAgreement);
    options->map.addTo(*command);
    command->add_option("--author", options->author, "Whose tracks to score; may be 'detector'")
        ->required();
    command->add_option("--reference", options->reference, "Whose tracks count as right");
    command->add_option("--tolerance", options->toleranceMm, "How far apart a match may be, in mm")
        ->check(within(0, 1000));
    for (const auto& [flag, timeS] :
         {std::pair{"--from", &options->fromS}, {"--until", &options->untilS}})
        command->add_option(flag, *timeS, "In seconds, if only a part was annotated")
            ->default_str("")
            ->check(within(-1e9, 1e9).description(""));
    command->add_flag("--json", options->json, "Write the figures as JSON");
}

} // namespace atrialab
