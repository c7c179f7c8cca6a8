#include "cli/review/commands.h"
#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "io/text.h"
#include "mapping/layers/agreement_findings.h"
#include "mapping/layers/phenotypes.h"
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

struct StudyAgreement {
    AgreementFindings findings;
    std::string coverage;
};

StudyAgreement agreementIn(const MapChoice& choice, const AgreementOptions& options,
                           Console& console) {
    const MapSources sources = choice.open();
    const SurfaceMap& map = *sources.map;
    const Review review = readReview(choice.study, map.name);
    const Coverages coverages = readCoverages(choice.study);
    const auto workOf = [&](const std::string& author) {
        AnnotatorWork work(author, review, coverages,
                           author == detectorName ? *withPhase(sources.map) : map);
        // Someone who searched a stretch and found nothing has annotated it.
        if (const auto authors = review.authors(); author != detectorName &&
                                                   std::ranges::count(authors, author) == 0 &&
                                                   work.frames.size() <= 0)
            throw Error("{}: '{}' has not annotated the map '{}'; choose from: {}{}{}",
                        choice.study.string(), author, map.name, fmt::join(authors, ", "),
                        authors.empty() ? "" : ", ", detectorName);
        // A stretch that the user gives says more than the first and the last mark.
        if (options.fromS > -1e9 && !work.coverage.fromS)
            work.frames.first = std::max<Index>(0, map.timeline.nearestSample(options.fromS));
        if (options.untilS < 1e9 && !work.coverage.untilS)
            work.frames.end =
                std::min(map.frameCount(), map.timeline.nearestSample(options.untilS) + 1);
        return work;
    };
    console.warn(namesakeWarnings(review));
    const AnnotatorWork candidate = workOf(options.author);
    const AnnotatorWork reference = workOf(options.reference);
    const Span frames{map.timeline.nearestSample(options.fromS),
                      map.timeline.nearestSample(options.untilS) + 1};
    return {{candidate, reference, *sources.wall, options.toleranceMm, frames},
            std::string(trimmed(candidate.inWords() + ' ' + reference.inWords()))};
}

nlohmann::ordered_json agreementJson(const StudyAgreement& study) {
    const AgreementFindings& findings = study.findings;
    const Agreement& agreement = findings.byFrame;
    nlohmann::ordered_json json{{"precision", agreement.precision()},
                                {"recall", agreement.recall()},
                                {"mean_distance_mm", agreement.meanDistanceMm()},
                                {"matches", agreement.matches},
                                {"author_points", agreement.candidates},
                                {"reference_points", agreement.references},
                                {"common_s", findings.seconds},
                                {"kappa", findings.kappa()},
                                {"only_charge_differs", findings.onlyChargeDiffers},
                                {"coverage", study.coverage},
                                {"tracks", nlohmann::ordered_json::array()}};
    for (const TrackAgreement& track : findings.tracks)
        json["tracks"].push_back({{"author", track.id.first},
                                  {"track", track.id.second},
                                  {"frames", track.frames},
                                  {"matched", track.matched},
                                  {"shared", track.isShared()}});
    return json;
}

StudyAgreement pooledAgreement(const AgreementOptions& options, Console& console,
                               nlohmann::ordered_json& studies) {
    StudyAgreement pooled;
    for (const Path& study : studiesIn(options.map.study)) {
        try {
            const StudyAgreement own =
                agreementIn({study, options.map.name, options.map.recording}, options, console);
            pooled.findings.add(own.findings);
            pooled.coverage += fmt::format("\n{}: {} {}", caseNameOf(study),
                                           own.findings.byFrame.inWords(), own.coverage);
            studies[caseNameOf(study)] = agreementJson(own);
        } catch (const Error& failure) {
            console.warn({fmt::format("Left out: {}", failure.what())});
        }
    }
    if (studies.empty())
        throw Error("{}: the folder holds no study that both have annotated",
                    options.map.study.string());
    pooled.coverage.insert(0, fmt::format("Studies pooled: {}.", studies.size()));
    return pooled;
}

void runAgreement(const AgreementOptions& options, Console& console) {
    nlohmann::ordered_json studies;
    const StudyAgreement all = is_directory(options.map.study)
                                   ? pooledAgreement(options, console, studies)
                                   : agreementIn(options.map, options, console);
    if (!options.json)
        return console.result(fmt::format("{} against {}, within {} mm. {}\n{}\n{}", options.author,
                                          options.reference, options.toleranceMm,
                                          all.findings.byFrame.inWords(),
                                          all.findings.detailsInWords(), all.coverage));
    nlohmann::ordered_json json = agreementJson(all);
    if (!studies.empty())
        json["studies"] = studies;
    console.result(json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

} // namespace

void addAgreementCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "agreement",
                   "Compare one annotator's singularities with another's or the detector's, in a "
                   "study or a folder of them",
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
