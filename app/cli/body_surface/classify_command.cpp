#include "bspm/classification.h"
#include "cli/body_surface/commands.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct ClassifyOptions {
    Path input;
    Path model;
    LeadChoice choice;
    bool json = false;
};

nlohmann::ordered_json verdictAsJson(const RhythmVerdict& verdict) {
    nlohmann::ordered_json json{{"class", nameOf(verdict.rhythm)}};
    for (int rhythm = 0; rhythm < rhythmClassCount; ++rhythm)
        json["probabilities"][nameOf(static_cast<RhythmClass>(rhythm))] =
            verdict.probabilities[rhythm];
    if (!verdict.reason.empty())
        json["reason"] = verdict.reason;
    return json;
}

std::string classificationAsJson(const Classification& result, const BodySurface& body,
                                 const RhythmModel& model) {
    nlohmann::ordered_json json = verdictAsJson(result.overall);
    json["origin"] = nameOf(body.leads.origin);
    json["leads"] = body.leads.channels.size();
    json["dropped_leads"] = result.droppedLeads;
    json["cancelled_beats"] = result.cancelledBeats;
    for (const WindowVerdict& window : result.windows) {
        json["windows"].push_back({{"start_s", window.startS}, {"end_s", window.endS}});
        json["windows"].back().update(verdictAsJson(window.verdict));
    }
    json["model"] = model.provenance;
    json["caveat"] = model.caveat();
    json["warnings"] = body.warnings;
    return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string verdictAsText(const RhythmVerdict& verdict) {
    std::vector<std::string> parts(rhythmClassCount);
    for (int rhythm = 0; rhythm < rhythmClassCount; ++rhythm)
        parts[rhythm] = fmt::format("{} {:.2f}", nameOf(static_cast<RhythmClass>(rhythm)),
                                    verdict.probabilities[rhythm]);
    return fmt::format("{} ({})", nameOf(verdict.rhythm),
                       verdict.reason.empty() ? fmt::to_string(fmt::join(parts, ", "))
                                              : verdict.reason);
}

std::string classificationAsText(const Classification& result, const BodySurface& body,
                                 const RhythmModel& model) {
    std::string text = fmt::format("{}\nFrom {} {} leads.\n", verdictAsText(result.overall),
                                   body.leads.channels.size(), nameOf(body.leads.origin));
    if (result.windows.size() > 1)
        for (const WindowVerdict& window : result.windows)
            text += fmt::format("{:8.1f} s  {}\n", window.startS, verdictAsText(window.verdict));
    for (const std::string& note : result.notes())
        text += note + "\n";
    return text + model.caveat();
}

void runClassify(const ClassifyOptions& options, Console& console) {
    const RhythmModel model = readRhythmModel(options.model);
    const BodySurface body = readBodySurface(options.input, options.choice);
    console.warn(body.warnings);
    const Classification result = withFileContext(
        options.input, [&] { return classifyRecording(body.leads, model, console.progress()); });
    console.result(options.json ? classificationAsJson(result, body, model)
                                : classificationAsText(result, body, model));
}

} // namespace

void addClassifyCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "classify",
                   "Tell the atrial rhythm from 4 s or more of body-surface leads",
                   "classify leads.csv --json", runClassify);
    command
        ->add_option("path", options->input, "Any readable recording, or a virtual patient's study")
        ->required();
    command->add_flag("--json", options->json, "Answer in JSON");
    command->add_option("--model", options->model,
                        "From 'train bspm'; the shipped one has only seen simulations");
    addLeadOptions(*command, options->choice);
}

} // namespace atrialab
