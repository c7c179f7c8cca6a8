#include "cli/review/layer_options.h"
#include "io/study/review_documents.h"
#include "io/text/spreadsheet_text.h"

#include "mapping/validation/dropped_points.h"
#include <set>

namespace atrialab {
namespace {

struct PointsOptions {
    MapChoice map;
    bool lesions = false;
    bool labels = false;
    std::string point;
    std::optional<double> activationMs;
    bool drop = false;
    bool restore = false;
    Path output;
};

std::string siteTable(const std::vector<WallSite>& sites, SiteKind kind) {
    std::set<std::string> titles;
    for (const WallSite& site : sites)
        for (const auto& [title, value] : site.values)
            titles.insert(title);
    std::string text = "name,time_s,x,y,z";
    for (const std::string& title : titles)
        text += ',' + csvCell(title);
    text += kind == SiteKind::Point ? ",channel,tags,corrected,dropped\n" : "\n";
    for (const WallSite& site : sites) {
        text += fmt::format("{},{:.3f}", csvCell(site.name), site.timeS);
        for (const double coordinate : site.position.value_or(Vec3::Constant(notMeasured)))
            text += ',' + numberCell(coordinate);
        for (const std::string& title : titles)
            text += ',' + numberCell(site.value(title));
        if (kind == SiteKind::Point)
            text += fmt::format(",{},{},{:d},{:d}", csvCell(site.channel), csvCell(site.tags),
                                site.corrected, site.dropped);
        text += '\n';
    }
    return text;
}

void correctPoint(const PointsOptions& options, const Recording& recording) {
    if (!options.activationMs && !options.drop && !options.restore)
        throw CLI::ValidationError("--point", "give --activation, --drop or --restore with it");
    if (const auto points = wallSitesOf(recording, SiteKind::Point);
        findNamed(points, options.point) == nullptr)
        throw Error("{}: the recording '{}' has no point {}", options.map.study.string(),
                    recording.name, options.point);
    changePointCorrections(options.map.study, recording.id, [&](PointCorrections& corrections) {
        PointCorrection& correction = corrections[options.point];
        if (options.restore)
            correction = {};
        if (options.activationMs)
            correction.activationMs = options.activationMs;
        correction.dropped = correction.dropped || options.drop;
    });
}

void runPoints(const PointsOptions& options, Console& console) {
    if (!options.output.empty())
        checkOutput(options.output, {options.map.study});
    if (!options.point.empty())
        correctPoint(options, options.map.openRecording()->header);
    if (options.drop || options.restore)
        if (const std::string outdated = outdatedByPoints(options.map.open(false));
            !outdated.empty())
            console.warn({outdated + " Run 'atrialab-cli impute' again."});
    const SiteKind kind =
        options.lesions ? SiteKind::Ablation : (options.labels ? SiteKind::Label : SiteKind::Point);
    const auto recording = options.map.openRecording();
    const std::vector<WallSite> sites = wallSitesOf(recording->header, kind);
    if (sites.empty())
        console.warn({fmt::format("The recording '{}' has none.", recording->header.name)});
    deliverTable(siteTable(sites, kind), options.output, console);
}

} // namespace

void addPointsCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "points",
                   "List a mapping system's points, ablation tags or labels, and correct a point",
                   "points case.h5 --point 12 --activation -35 -o points.csv", runPoints);
    command->add_option("study", options->map.study, "The study")->required();
    command->add_option("--recording", options->map.recording, "By default the first");
    CLI::Option* lesions =
        command->add_flag("--lesions", options->lesions, "List the ablation tags");
    command->add_flag("--labels", options->labels, "List the operator's labels")->excludes(lesions);
    CLI::Option* point =
        command->add_option("--point", options->point, "The number of a point to change");
    command->add_option("--activation", options->activationMs, "Its time in ms after the reference")
        ->check(within(-2500, 2500))
        ->needs(point);
    command
        ->add_flag("--drop", options->drop,
                   "Leave it out of layers, drivers and later imputed maps")
        ->needs(point);
    command->add_flag("--restore", options->restore, "Take back its changes")->needs(point);
    command->add_option("-o,--output", options->output, "The table; by default standard output");
}

} // namespace atrialab
