#include "cli/review/commands.h"
#include "mapping/drivers/drivers.h"
#include "mapping/layers/layers.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct DriversOptions {
    MapChoice map;
    bool json = false;
};

std::string driversAsJson(const DriverFindings& findings, const MapSources& sources) {
    nlohmann::ordered_json json{
        {"drivers", nlohmann::ordered_json::array()},
        {"examined_share", findings.examinedShare},
        {"map", sources.map->name},
        {"recording", sources.map->recordingId.empty() ? "" : sources.recordingName()},
        {"origin", sources.map->originInWords()},
        {"caution", driverCaution}};
    for (const FoundDriver& driver : findings.drivers)
        json["drivers"].push_back({{"kind", nameOf(driver.kind)},
                                   {"x", driver.position.x()},
                                   {"y", driver.position.y()},
                                   {"z", driver.position.z()},
                                   {"radius_mm", driver.radiusMm},
                                   {"probability", driver.probability},
                                   {"cycle_ms", driver.cycleMs},
                                   {"time_share", driver.timeShare},
                                   {"typical_s", driver.typicalS}});
    for (const char* layer : driverBaselines) {
        const std::optional<Vec3> peak = peakOf(layer, sources);
        json["peaks"][layer] =
            peak ? nlohmann::ordered_json{{"x", peak->x()}, {"y", peak->y()}, {"z", peak->z()}}
                 : nlohmann::ordered_json();
    }
    return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

std::string driversAsText(const DriverFindings& findings, const MapSources& sources) {
    std::string text =
        fmt::format("The map '{}', {}{}: {}\n", sources.map->name, sources.map->originInWords(),
                    sources.map->recordingId.empty()
                        ? ""
                        : fmt::format(", of the recording '{}'", sources.recordingName()),
                    findings.inWords());
    for (int rank = 0; const FoundDriver& driver : findings.drivers)
        text += fmt::format("{}. {}, at ({:.0f}) mm with a radius of {:.0f} mm\n", ++rank,
                            driver.inWords(), fmt::join(driver.position, ", "), driver.radiusMm);
    for (const char* layer : driverBaselines) {
        const std::optional<Vec3> peak = peakOf(layer, sources);
        text +=
            fmt::format("For comparison, {} peaks {}.\n", layer,
                        peak ? fmt::format("at ({:.0f}) mm", fmt::join(*peak, ", ")) : "nowhere");
    }
    return text + driverCaution;
}

void runDrivers(const DriversOptions& options, Console& console) {
    const MapSources opened = options.map.open();
    withFileContext(options.map.study, [&] {
        console.progress()(0, "Following the waves");
        const MapSources sources = opened.analysed();
        const DriverFindings findings = findDrivers(*sources.map);
        console.result(options.json ? driversAsJson(findings, sources)
                                    : driversAsText(findings, sources));
    });
}

} // namespace

void addDriversCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "drivers", "Rank the rotors, foci and circuits that keep a rhythm going",
        "drivers case.h5 --json", runDrivers);
    options->map.addTo(*command);
    command->add_flag("--json", options->json, "As JSON");
}

} // namespace atrialab
