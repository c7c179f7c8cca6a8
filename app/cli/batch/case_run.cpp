#include "cli/batch/case_run.h"

#include "base/fingerprint.h"
#include "cli/batch/case_state.h"
#include "cli/child_program.h"
#include "io/source.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"
#include "mapping/drivers/drivers.h"

namespace atrialab {
namespace {

using Command = std::vector<std::string>;

constexpr const char* caseStudy = "case.h5";

std::vector<Command> commandsFor(const ManifestCase& row, const BatchPlan& plan,
                                 const Path& inputFolder) {
    Command importing{"import", "-o", caseStudy};
    for (const auto& [option, file] : row.files)
        importing.push_back((option == "path" ? "" : "--" + option + '=') +
                            (inputFolder / file).string());
    for (const auto& [option, setting] : row.settings)
        importing.push_back(fmt::format("--{}={}", option, setting));
    Command imputing{"impute", caseStudy};
    imputing.insert(imputing.end(), plan.imputeOptions.begin(), plan.imputeOptions.end());
    std::vector<Command> commands{
        importing, imputing, {"phase", caseStudy, "--singularities", "rotors.csv"}};
    if (plan.report)
        commands.push_back({"report", caseStudy, "-o", "report.pdf"});
    return commands;
}

std::map<std::string, std::string> resultsOf(const Path& study) {
    const auto outline = openStudy(study);
    const MapSources sources(outline, outline->mapNamed(""));
    const SurfaceMap& map = *sources.map;
    const DriverFindings findings = findDrivers(sources);
    std::vector<std::string> drivers;
    for (const FoundDriver& driver : findings.drivers)
        if (driver.probability >= likelyDriverProbability)
            drivers.push_back(fmt::format("{} {:.2f} at {:.0f}", nameOf(driver.kind),
                                          driver.probability, fmt::join(driver.position, " ")));
    return {{"origin", map.originInWords()},
            {"supported_share", fmt::format("{:.3f}", map.supportedShare())},
            {"cycle_hz", fmt::format("{:.2f}", map.cycleHz)},
            {"rotor_tracks",
             fmt::to_string(std::ranges::count(map.tracks, TrackKind::Rotor, &Track::kind))},
            {"self_check", map.selfCheck},
            {"drivers", fmt::to_string(fmt::join(drivers, "; "))},
            {"examined_share", fmt::format("{:.3f}", findings.examinedShare)}};
}

/// A study needs no import, and the original is left as it is.
bool copyIfStudy(const ManifestCase& row, const BatchPlan& plan) {
    if (!row.files.contains("path"))
        return false;
    const Path path = plan.inputFolder / row.files.at("path");
    if (const auto source = recognise(path); !source || source->role != Role::Study)
        return false;
    if (row.files.size() > 1 || !row.settings.empty())
        throw Error("a study is mapped as it is, so leave the other cells of its row blank");
    writeAtomically(plan.output / row.name / caseStudy, [&](const Path& partial) {
        copy_file(path, partial, std::filesystem::copy_options::overwrite_existing);
        permissions(partial, std::filesystem::perms::owner_write,
                    std::filesystem::perm_options::add);
    });
    copyReviews(path, plan.output / row.name / caseStudy); // The newest lie beside the original.
    return true;
}

/// Returns its warnings.
std::vector<std::string> runStep(Command command, const Path& folder) {
    command.insert(command.begin(), {"--progress", "json"});
    std::vector<std::string> warnings;
    runChild({"atrialab-cli", command, folder}, [&](const JobMessage& message) {
        if (message.kind == JobMessage::Kind::Warning)
            warnings.push_back(message.text);
    });
    return warnings;
}

/// A path may hold a patient's name, so results name an input by its column.
std::string withoutPaths(std::string text, const ManifestCase& row, const BatchPlan& plan) {
    const auto replaceAll = [&](const std::string& path, const std::string& by) {
        for (auto place = text.find(path); path.size() > 1 && place != std::string::npos;
             place = text.find(path, place + by.size()))
            text.replace(place, path.size(), by);
    };
    for (const auto& [column, file] : row.files) {
        const Path path = plan.inputFolder / file;
        for (const Path& spelling : {path, path.lexically_normal(), Path(file), path.filename()})
            replaceAll(spelling, fmt::format("<{}>", column));
    }
    for (const auto& [column, file] : row.files)
        replaceAll((plan.inputFolder / file).parent_path(), "<folder>");
    replaceAll(std::filesystem::absolute(plan.output), "<output>");
    return text;
}

/// With fingerprints in place of its paths.
std::string recipeOf(const Command& command) {
    const std::string words = fmt::to_string(fmt::join(command, " "));
    const bool hasPaths =
        command.front() == "import" || words.find("--model=") != std::string::npos;
    return hasPaths ? fmt::format("{} {:016x}", command.front(), fnv1a(words)) : words;
}

bool holdsResults(const Path& study) {
    return exists(study) &&
           (!readReviews(study).empty() ||
            std::ranges::count(openStudy(study)->maps, Origin::Imputed, &MapEntry::origin) > 0);
}

void takeSteps(const ManifestCase& row, const BatchPlan& plan, CaseState& state) {
    const Path folder = plan.output / row.name;
    const std::vector<Command> commands = commandsFor(row, plan, plan.inputFolder);
    // As the manifest words them, so that a cohort may be moved between runs.
    const std::vector<Command> recipes = commandsFor(row, plan, {});
    for (std::size_t index = 0; index < commands.size(); ++index) {
        CaseState::Step step{recipeOf(recipes[index])};
        // The first release spelt the paths out.
        if (index < state.done.size() &&
            state.done[index].recipe == fmt::to_string(fmt::join(recipes[index], " ")))
            state.done[index].recipe = step.recipe;
        if (index < state.done.size() && state.done[index].recipe == step.recipe)
            continue;
        if (index == 0 && !state.done.empty())
            throw Error("its study was made from another row of a manifest, and may hold "
                        "annotations; move the case's folder away to start it afresh");
        if (index == 0 && holdsResults(folder / caseStudy))
            throw Error(
                "its folder holds a study that no batch made; move that away to start afresh");
        state.done.resize(index);
        state.results.clear();
        state.writeTo(folder);
        // A report of the map before would pass for one of the new map.
        std::filesystem::remove(folder / "report.pdf");
        if (index > 0 || !copyIfStudy(row, plan))
            step.warnings = runStep(commands[index], folder);
        for (std::string& warning : step.warnings)
            warning = withoutPaths(warning, row, plan);
        state.done.push_back(step);
    }
}

} // namespace

std::string runCase(const ManifestCase& row, const BatchPlan& plan) try {
    const Path folder = plan.output / row.name;
    std::filesystem::create_directories(folder);
    if (!CaseState::existsIn(folder) &&
        (exists(folder / caseStudy) || exists(folder / "report.pdf") ||
         exists(folder / "rotors.csv")))
        return "its folder holds results that no batch made; choose another output";
    CaseState state = CaseState::readFrom(folder);
    if (!exists(folder / caseStudy))
        state.done.clear();
    state.failure.clear();
    try {
        takeSteps(row, plan, state);
        if (!state.results.contains("drivers"))
            state.results = resultsOf(folder / caseStudy);
    } catch (const std::exception& cause) {
        state.failure = cause.what();
    }
    std::string failure = std::exchange(state.failure, withoutPaths(state.failure, row, plan));
    state.writeTo(folder);
    return failure;
} catch (const std::exception& failure) {
    return failure.what();
}

} // namespace atrialab
