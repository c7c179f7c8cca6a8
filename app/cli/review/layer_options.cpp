#include "cli/review/layer_options.h"

#include "cli/commands.h"
#include "geometry/projection.h"
#include "io/text.h"

namespace atrialab {
namespace {

/// Empty unless it is exactly that many numbers between commas.
std::vector<double> numbersBetweenCommas(std::string text, std::size_t count) {
    std::ranges::replace(text, ',', ' ');
    std::vector<double> numbers;
    for (const std::string_view word : wordsOf(text)) {
        const auto number = parseNumber(word);
        if (!number)
            return {};
        numbers.push_back(*number);
    }
    return numbers.size() == count ? numbers : std::vector<double>();
}

} // namespace

CLI::Validator layerName() {
    return {[](const std::string& name) -> std::string {
                try {
                    layerNamed(name);
                    return "";
                } catch (const Error& refusal) {
                    return refusal.what();
                }
            },
            fmt::format("{{{},array:NAME,change:LAYER}}", fmt::join(layerNames(), ","))};
}

std::vector<Vec3> placesOnWall(const std::vector<std::string>& texts, const Mesh& wall) {
    const Projector projector(wall);
    std::vector<Vec3> places;
    for (const std::string& text : texts) {
        const Vec3 given(numbersBetweenCommas(text, 3).data());
        places.push_back(projector.project(given).position);
        if (const double awayMm = (places.back() - given).norm(); awayMm > 10)
            throw Error("the place {} lies {:.0f} mm from the wall; give it in mm and in the "
                        "study's coordinates",
                        text, awayMm);
    }
    return places;
}

CLI::Option* addPlaces(CLI::App& command, const std::string& flag, std::vector<std::string>& texts,
                       const std::string& help) {
    return command.add_option(flag, texts, help)
        ->allow_extra_args(false)
        ->type_name("X,Y,Z")
        ->default_str("")
        ->check([](const std::string& text) {
            return numbersBetweenCommas(text, 3).empty() ? "give a place as x,y,z in mm" : "";
        });
}

void addLayerTime(CLI::App& command, std::optional<double>& timeS) {
    command.add_option("--time", timeS, "For layers that change; by default the map's middle")
        ->check(within(-1e9, 1e9).description(""));
}

void addLayerOptions(CLI::App& command, LayerOptions& options) {
    command.add_option_function<std::string>(
        "--reference",
        [&options](const std::string& text) {
            if (numbersBetweenCommas(text, 3).empty())
                options.referenceChannel = text;
            else
                options.referencePlace = Vec3(numbersBetweenCommas(text, 3).data());
        },
        "Activation time counts from this channel, or from the place x,y,z");
    command
        .add_option_function<std::string>(
            "--window",
            [&options](const std::string& text) {
                const std::vector<double> ends = numbersBetweenCommas(text, 2);
                if (ends.empty() || ends[0] >= ends[1])
                    throw CLI::ValidationError("--window",
                                               "give FROM,UNTIL in ms, such as -50,150");
                options.windowMs = {ends[0], ends[1]};
            },
            "The window of interest around the reference, in ms")
        ->type_name("FROM,UNTIL");
    command.add_option("--before", options.before,
                       "The map or recording that change:LAYER is measured from");
}

std::string numberCell(double value) {
    return std::isfinite(value) ? fmt::format("{:.6g}", value) : "";
}

void deliverTable(const std::string& table, const Path& output, Console& console) {
    if (output.empty())
        return console.result(table.substr(0, table.size() - 1));
    writeText(output, table);
    if (is_regular_file(output)) // Otherwise the table itself is the output.
        console.result(output.string() + ": written.");
}

} // namespace atrialab
