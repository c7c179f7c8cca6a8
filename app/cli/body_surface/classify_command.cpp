#include "bspm/recording_folder.h"
#include "cli/body_surface/commands.h"
#include "io/signals/signal_table.h"
#include "io/text/spreadsheet_text.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct ClassifyOptions {
    Path input;
    Path model;
    Path rhythmModel;
    Path atrialSignal;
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

nlohmann::ordered_json rhythmAsJson(const RhythmAnswer& answer) {
    nlohmann::ordered_json json{{"rhythm", nameOf(answer.rhythm)}};
    for (int rhythm = 0; rhythm < surfaceRhythmCount; ++rhythm)
        json["rhythm_probabilities"][nameOf(static_cast<SurfaceRhythm>(rhythm))] =
            answer.probabilities[rhythm];
    return json;
}

nlohmann::ordered_json measuresAsJson(const AtrialMeasures& measures) {
    return {{"amplitude", measures.amplitude},
            {"dominant_hz", measures.dominantHz},
            {"organisation", measures.organisation}};
}

nlohmann::ordered_json atriumAsJson(const AtrialActivity& atrium) {
    nlohmann::ordered_json json = measuresAsJson(atrium.overall);
    json["unit"] = atrium.signal.channels.front().unit;
    for (const AtrialStretch& stretch : atrium.stretches) {
        json["stretches"].push_back({{"start_s", stretch.startS}, {"end_s", stretch.endS}});
        json["stretches"].back().update(measuresAsJson(stretch.overall));
    }
    for (std::size_t lead = 0; lead < atrium.leads.size(); ++lead) {
        json["leads"].push_back({{"name", atrium.signal.channels[lead].name}});
        json["leads"].back().update(measuresAsJson(atrium.leads[lead]));
    }
    return json;
}

std::string classificationAsJson(const Classification& result, const BodySurface& body,
                                 const Classifiers& models) {
    nlohmann::ordered_json json = verdictAsJson(result.overall);
    json["origin"] = nameOf(body.leads.origin);
    json["leads"] = body.leads.channels.size();
    json["dropped_leads"] = result.droppedLeads;
    json["cancelled_beats"] = result.cancelledBeats;
    for (const WindowVerdict& window : result.windows) {
        json["windows"].push_back({{"start_s", window.startS}, {"end_s", window.endS}});
        json["windows"].back().update(verdictAsJson(window.verdict));
        json["windows"].back().update(rhythmAsJson(window.rhythm));
    }
    json["model"] = models.mechanism.provenance;
    json["caveat"] = models.caveat();
    json["warnings"] = body.warnings;
    json.update(rhythmAsJson(result.rhythm));
    if (result.hasAtrialWaves())
        json["atrium"] = atriumAsJson(result.atrium);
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
                                 const Classifiers& models) {
    std::string text = fmt::format("{}\nFrom {} {} leads.\n", verdictAsText(result.overall),
                                   body.leads.channels.size(), nameOf(body.leads.origin));
    if (result.windows.size() > 1)
        for (const WindowVerdict& window : result.windows)
            text += fmt::format("{:8.1f} s  {}\n", window.startS, verdictAsText(window.verdict));
    for (const std::string& note : result.notes())
        text += note + "\n";
    text += fmt::format("Rhythm: {}.\n", result.rhythm.inWords());
    if (result.hasAtrialWaves())
        text += result.atrium.inWords() + "\n";
    return text + models.caveat();
}

std::string folderAsText(const std::vector<FolderRow>& rows, bool json) {
    std::string table =
        "name,origin,leads,rhythm,probability,class,dominant_hz,amplitude,organisation,reason\n";
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const FolderRow& row : rows) {
        const Classification& result = row.result;
        const AtrialMeasures waves =
            result.hasAtrialWaves() ? result.atrium.overall : AtrialMeasures();
        const auto cell = [](double value) {
            return std::isnan(value) ? "" : fmt::format("{:.3g}", value);
        };
        RhythmVerdict verdict = result.overall;
        verdict.reason += row.refusal;
        const bool known = result.rhythm.rhythm != SurfaceRhythm::Unknown;
        table += fmt::format("{},{},{},{},{},{},{},{},{},{}\n", csvCell(row.name),
                             nameOf(row.origin), row.leadCount, nameOf(result.rhythm.rhythm),
                             cell(known ? result.rhythm.probabilities.maxCoeff() : notMeasured),
                             nameOf(verdict.rhythm), cell(waves.dominantHz), cell(waves.amplitude),
                             cell(waves.organisation), csvCell(verdict.reason));
        list.push_back(
            {{"name", row.name}, {"origin", nameOf(row.origin)}, {"leads", row.leadCount}});
        for (const auto& part :
             {verdictAsJson(verdict), rhythmAsJson(result.rhythm), measuresAsJson(waves)})
            list.back().update(part);
    }
    return json ? list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) : table;
}

void runClassify(const ClassifyOptions& options, Console& console) {
    const Classifiers models(options.model, options.rhythmModel);
    if (holdsSeveralRecordings(options.input, options.choice)) {
        if (!options.atrialSignal.empty())
            throw Error("{}: --atrial is for one recording, and this holds several",
                        options.input.string());
        console.warn({models.caveat()});
        console.result(folderAsText(
            classifyFolder(options.input, {options.choice}, models, console.progress()),
            options.json));
        return;
    }
    if (!options.atrialSignal.empty())
        checkOutput(options.atrialSignal, {options.input});
    const BodySurface body = readBodySurface(options.input, options.choice);
    console.warn(body.warnings);
    const Classification result = withFileContext(
        options.input, [&] { return classifyRecording(body.leads, models, console.progress()); });
    if (!options.atrialSignal.empty())
        writeSignalTable(options.atrialSignal, result.atrium.signal);
    console.result(options.json ? classificationAsJson(result, body, models)
                                : classificationAsText(result, body, models));
}

} // namespace

void addClassifyCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "classify",
                   "Tell the atrial rhythm from 4 s or more of body-surface leads",
                   "classify leads.csv --json", runClassify);
    command
        ->add_option("path", options->input,
                     "Any readable recording, a virtual patient's study, or a folder of recordings")
        ->required();
    command->add_flag("--json", options->json, "Answer in JSON");
    command->add_option("--model", options->model,
                        "From 'train bspm'; the shipped one has only seen simulations");
    addRhythmModelOption(*command, options->rhythmModel);
    command->add_option("--atrial", options->atrialSignal,
                        "Also write the leads with QRST cancelled, as CSV");
    addLeadOptions(*command, options->choice);
}

} // namespace atrialab
