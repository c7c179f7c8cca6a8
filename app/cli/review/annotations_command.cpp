#include "cli/review/commands.h"
#include "io/study/review_store.h"
#include "io/tables/annotation_table.h"
#include "mapping/layers/agreement.h"

namespace atrialab {
namespace {

struct AnnotationsOptions {
    MapChoice map;
    Path from;
    Path to;
    std::string author;
};

std::string tracksCounted(const std::vector<Annotation>& tracks) {
    const auto authors = Review{tracks}.authors();
    return fmt::format("{} track{}{}{}", tracks.size(), tracks.size() == 1 ? "" : "s",
                       authors.empty() ? "" : " by ", fmt::join(authors, ", "));
}

double furthestFromWallMm(const std::vector<Annotation>& tracks, const Mesh& wall) {
    const Projector projector(wall);
    double furthestMm = 0;
    for (const Annotation& track : tracks)
        for (const KeyFrame& key : track.keys)
            furthestMm = std::max(furthestMm,
                                  (projector.project(key.position).position - key.position).norm());
    return furthestMm;
}

void importAnnotations(const AnnotationsOptions& options, Console& console) {
    const MapSources sources = options.map.open();
    const SurfaceMap& map = *sources.map;
    const Review stored = readReview(options.map.study, map.name);
    const std::string fingerprint = fingerprintOf(map);
    std::vector<std::string> warnings;
    std::vector<Annotation> tracks =
        readAnnotationTable(options.from, map, options.author, &warnings);
    console.warn(warnings);
    int replaced = 0;
    for (Annotation& track : tracks) {
        track.mapFingerprint = fingerprint;
        const Annotation* old = stored.find(track.id());
        replaced += old != nullptr ? 1 : 0;
        // The table cannot say that a track is one of the detector's, accepted.
        if (old != nullptr && old->standing == Standing::Accepted) {
            track.standing = old->standing;
            track.sources = old->sources;
        }
    }
    if (const double distanceMm = furthestFromWallMm(tracks, *sources.wall);
        distanceMm > defaultToleranceMm)
        console.warn(
            {fmt::format("{}: positions lie up to {:.0f} mm from the wall; check that they "
                         "are in millimetres and of this study",
                         options.from.string(), distanceMm)});
    storeEdit(options.map.study, map.name, {{tracks}});
    console.result(
        fmt::format("{}: the map '{}' got {}; {} replaced one of the same author and number.",
                    options.map.study.string(), map.name, tracksCounted(tracks), replaced));
}

void exportAnnotations(const AnnotationsOptions& options, Console& console) {
    checkOutput(options.to, {options.map.study});
    const MapSources sources = options.map.open();
    const SurfaceMap& map = *sources.map;
    const auto tracks = tracksToExport(readReview(options.map.study, map.name), options.author,
                                       map.timeline, *sources.wall);
    writeAnnotationTable(options.to, tracks);
    if (is_regular_file(options.to)) // Otherwise the table itself is the output.
        console.result(fmt::format("{}: {}, on the map '{}', {}.", options.to.string(),
                                   tracksCounted(tracks), map.name, map.originInWords()));
}

void runAnnotations(const AnnotationsOptions& options, Console& console) {
    (options.from.empty() ? exportAnnotations : importAnnotations)(options, console);
}

} // namespace

void addAnnotationsCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "annotations", "Move people's annotations into or out of a study",
        "annotations case.h5 --map fibmap --export marks.csv", runAnnotations);
    options->map.addTo(*command);
    CLI::Option_group* direction = command->add_option_group("Direction");
    direction->add_option("--import", options->from,
                          "A table to add: time_s,track,x,y,z,charge,author,note");
    direction->add_option("--export", options->to, "A table to write");
    direction->require_option(1);
    command->add_option("--author", options->author,
                        "The author of imported rows that name none, or the only one to export");
}

} // namespace atrialab
