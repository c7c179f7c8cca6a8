#include "cli/review/commands.h"
#include "io/study/driver_verdicts.h"
#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "mapping/drivers/drivers.h"
#include "mapping/layers/layers.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct DriversOptions {
    MapChoice map;
    bool json = false;
    std::vector<std::size_t> accepted;
    std::vector<std::size_t> rejected;
    std::string author;
};

nlohmann::ordered_json verdictsAsJson(const std::vector<Verdict>& verdicts) {
    nlohmann::ordered_json json = nlohmann::ordered_json::object();
    for (const Verdict& verdict : verdicts)
        json[verdict.author] = nameOf(verdict.decision);
    return json;
}

std::string driversAsJson(const DriverFindings& findings, const MapSources& sources,
                          const Reviews& reviews) {
    nlohmann::ordered_json json{
        {"drivers", nlohmann::ordered_json::array()},
        {"examined_share", findings.examinedShare},
        {"map", sources.map->name},
        {"recording", sources.map->recordingId.empty() ? "" : sources.recordingName()},
        {"origin", sources.map->originInWords()},
        {"caution", driverCaution}};
    for (const FoundDriver& driver : findings.drivers)
        json["drivers"].push_back(
            {{"kind", nameOf(driver.kind)},
             {"x", driver.position.x()},
             {"y", driver.position.y()},
             {"z", driver.position.z()},
             {"radius_mm", driver.radiusMm},
             {"probability", driver.probability},
             {"cycle_ms", driver.cycleMs},
             {"time_share", driver.timeShare},
             {"typical_s", driver.typicalS},
             {"region", driver.region},
             {"charge", driver.charge},
             {"verdicts",
              verdictsAsJson(verdictsUnder(reviewNameOf(driver, *sources.map), reviews))}});
    for (const char* layer : driverBaselines) {
        const std::optional<Vec3> peak = peakOf(layer, sources);
        json["peaks"][layer] =
            peak ? nlohmann::ordered_json{{"x", peak->x()}, {"y", peak->y()}, {"z", peak->z()}}
                 : nlohmann::ordered_json();
    }
    json["next_site"] = nullptr;
    if (const auto& next = findings.nextSite)
        json["next_site"] = {{"x", next->position.x()},
                             {"y", next->position.y()},
                             {"z", next->position.z()},
                             {"region", next->region}};
    json["summary"] = findings.inWords();
    return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

std::string driversAsText(const DriverFindings& findings, const MapSources& sources,
                          const Reviews& reviews) {
    std::string text =
        fmt::format("The map '{}', {}{}: {}\n", sources.map->name, sources.map->originInWords(),
                    sources.recordingName().empty()
                        ? ""
                        : fmt::format(", of the recording '{}'", sources.recordingName()),
                    findings.inWords());
    for (int rank = 0; const FoundDriver& driver : findings.drivers)
        text += fmt::format(
            "{}. {}, at ({:.0f}) mm with a radius of {:.0f} mm; {}. {}\n", ++rank, driver.inWords(),
            fmt::join(driver.position, ", "), driver.radiusMm, driver.region,
            verdictsInWords(verdictsUnder(reviewNameOf(driver, *sources.map), reviews)));
    if (const auto& next = findings.nextSite)
        text += fmt::format("The sweep would learn most at ({:.0f}) mm; {}.\n",
                            fmt::join(next->position, ", "), next->region);
    for (const char* layer : driverBaselines) {
        const std::optional<Vec3> peak = peakOf(layer, sources);
        text +=
            fmt::format("For comparison, {} peaks {}.\n", layer,
                        peak ? fmt::format("at ({:.0f}) mm", fmt::join(*peak, ", ")) : "nowhere");
    }
    return text + driverCaution;
}

void storeDriverVerdicts(const DriversOptions& options, const DriverFindings& findings,
                         const SurfaceMap& map) {
    std::map<std::size_t, Decision> decisions;
    for (const auto& [ranks, decision] : {std::pair{options.accepted, Decision::Accepted},
                                          {options.rejected, Decision::Rejected}}) {
        for (const std::size_t rank : ranks) {
            checkAuthor(options.author);
            if (rank < 1 || rank > findings.drivers.size())
                throw Error("there is no driver {}; the list has {}", rank,
                            findings.drivers.size());
            if (decisions.try_emplace(rank, decision).first->second != decision)
                throw Error("driver {} cannot be both accepted and rejected", rank);
        }
    }
    for (const auto& [rank, decision] : decisions)
        syncEdit(recordEdit(options.map.study, reviewNameOf(findings.drivers[rank - 1], map),
                            {{.verdicts = {{options.author, decision, "", fingerprintOf(map)}}}}));
    if (!decisions.empty())
        foldEdits(options.map.study);
}

void runDrivers(const DriversOptions& options, Console& console) {
    const MapSources opened = options.map.open();
    withFileContext(options.map.study, [&] {
        console.progress()(0, "Following the waves");
        const MapSources sources = opened.analysed();
        const DriverFindings findings =
            findDrivers(sources, readRegions(options.map.study, *sources.wall));
        storeDriverVerdicts(options, findings, *sources.map);
        const Reviews reviews = readReviews(options.map.study);
        console.result(options.json ? driversAsJson(findings, sources, reviews)
                                    : driversAsText(findings, sources, reviews));
    });
}

} // namespace

void addDriversCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "drivers", "Rank the rotors, foci and circuits that keep a rhythm going",
        "drivers case.h5 --json", runDrivers);
    options->map.addTo(*command);
    command->add_flag("--json", options->json, "As JSON");
    CLI::Option* author =
        command->add_option("--author", options->author, "Whose verdicts these are");
    command
        ->add_option("--accept", options->accepted,
                     "The rank of a driver to accept; may be repeated")
        ->allow_extra_args(false)
        ->needs(author);
    command->add_option("--reject", options->rejected, "The same, to reject one")
        ->allow_extra_args(false)
        ->needs(author);
}

} // namespace atrialab
