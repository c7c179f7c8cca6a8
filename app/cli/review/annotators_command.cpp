#include "cli/review/commands.h"
#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "mapping/layers/annotators.h"

namespace atrialab {
namespace {

struct AnnotatorsOptions {
    MapChoice map;
    Coverage coverage;
    std::string mergeInto;
    bool consensus = false;
    double toleranceMm = defaultToleranceMm;
};

void storeConsensus(const AnnotatorsOptions& options, const MapSources& sources) {
    const Path& study = options.map.study;
    const SurfaceMap& map = *sources.map;
    const Review review = readReview(study, map.name);
    const Coverages coverages = readCoverages(study);
    std::vector<AnnotatorWork> annotators;
    Span common{0, map.frameCount()};
    for (const std::string& author : review.authors())
        if (author != consensusName)
            common =
                overlap(common, annotators.emplace_back(author, review, coverages, map).frames);
    ReviewEdit edit{{consensusOf(annotators, Projector(*sources.wall), options.toleranceMm)}};
    for (Annotation& track : edit.put.annotations)
        track.mapFingerprint = fingerprintOf(map);
    for (const Annotation& old : review.annotations)
        if (old.author == consensusName && edit.put.find(old.id()) == nullptr)
            edit.removed.push_back(old.id());
    storeEdit(study, map.name, edit);
    recordCoverage(study, {consensusName, fingerprintOf(map), map.timeline.timeS(common.first),
                           map.timeline.timeS(common.end - 1)});
}

void changeAnnotator(const AnnotatorsOptions& options, const SurfaceMap& map) {
    const Path& study = options.map.study;
    Coverage coverage = options.coverage;
    checkAuthor(coverage.author);
    coverage.mapFingerprint = fingerprintOf(map);
    if (coverage.fromS || coverage.untilS)
        samplesIn({coverage.fromS, coverage.untilS}, map.timeline,
                  map.frameCount()); // Refuses an empty stretch.
    if (coverage.fromS || coverage.untilS || coverage.blindToDetector || coverage.blindToOthers)
        recordCoverage(study, coverage);
    if (options.mergeInto.empty())
        return;
    const Review review = readReview(study, map.name);
    const ReviewEdit edit = mergeAuthors(review, coverage.author, options.mergeInto);
    if (edit.removed.empty())
        throw Error("'{}' has no tracks to give to '{}'", coverage.author, options.mergeInto);
    const Coverage own = AnnotatorWork(coverage.author, review, readCoverages(study), map).coverage;
    storeEdit(study, map.name, edit);
    recordCoverage(study, {options.mergeInto,
                           coverage.mapFingerprint,
                           {},
                           {},
                           own.blindToDetector,
                           own.blindToOthers});
}

void runAnnotators(const AnnotatorsOptions& options, Console& console) {
    const MapSources sources = options.map.open();
    const SurfaceMap& map = *sources.map;
    withFileContext(options.map.study, [&] {
        if (!options.coverage.author.empty())
            changeAnnotator(options, map);
        if (options.consensus)
            storeConsensus(options, sources);
    });
    const Review review = readReview(options.map.study, map.name);
    const Coverages coverages = readCoverages(options.map.study);
    std::vector<std::string> lines;
    for (const std::string& author : review.authors()) {
        const AnnotatorWork work(author, review, coverages, map);
        lines.push_back(fmt::format("{} Tracks: {}.", work.inWords(), work.tracks.size()));
    }
    console.warn(namesakeWarnings(review));
    console.result(lines.empty() ? "Nobody has marked a track on this map."
                                 : fmt::to_string(fmt::join(lines, "\n")));
}

} // namespace

std::vector<std::string> namesakeWarnings(const Review& review) {
    std::vector<std::string> warnings;
    for (const std::string& author : review.authors())
        if (const auto other = namesakeOf(author, review.authors()); other && author > *other)
            warnings.push_back(fmt::format("'{}' and '{}' may be one person; 'atrialab-cli "
                                           "annotators' joins them with --author and --merge-into.",
                                           author, *other));
    return warnings;
}

void addAnnotatorsCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "annotators",
        "List and record who covered what and was blind, join two names, or store a consensus",
        "annotators case.h5 --author A --from 0 --until 3 --blind-to-detector yes", runAnnotators);
    options->map.addTo(*command);
    Coverage& coverage = options->coverage;
    CLI::Option* author =
        command->add_option("--author", coverage.author, "Whose record to change");
    command->add_option("--from", coverage.fromS, "The author searched from this time, in seconds")
        ->check(within(-1e9, 1e9).description(""))
        ->needs(author);
    command->add_option("--until", coverage.untilS, "And up to this time")
        ->check(within(-1e9, 1e9).description(""))
        ->needs(author);
    command->add_option("--blind-to-detector", coverage.blindToDetector, "yes or no; a no stays")
        ->needs(author);
    command->add_option("--blind-to-others", coverage.blindToOthers, "yes or no; a no stays")
        ->needs(author);
    command->add_option("--merge-into", options->mergeInto, "Give the author's tracks to this name")
        ->needs(author);
    command->add_flag("--consensus", options->consensus,
                      "Store what most agree on, as the author 'consensus'");
    command
        ->add_option("--tolerance", options->toleranceMm,
                     "How far apart agreeing marks may be, in mm")
        ->check(within(0, 1000));
}

} // namespace atrialab
