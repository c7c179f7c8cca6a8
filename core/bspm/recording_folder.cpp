#include "bspm/recording_folder.h"

#include "base/statistics.h"
#include "bspm/training/rhythm_training.h"
#include "ecg/label_table.h"
#include "ecg/record_files.h"
#include "io/identifiers.h"
#include "io/text.h"

namespace atrialab {
namespace {

void takeFolderLabels(FolderRow& row) {
    for (const Path& part : Path(row.name).parent_path()) {
        const std::string key = keyOf(part.string());
        for (const SurfaceRhythm rhythm : {SurfaceRhythm::Sinus, SurfaceRhythm::Af,
                                           SurfaceRhythm::Flutter, SurfaceRhythm::Other})
            if (key == nameOf(rhythm))
                row.labelledRhythm = rhythm;
        for (const RhythmClass mechanism : {RhythmClass::AfFibrosis, RhythmClass::AfRotors}) {
            if (key == keyOf(nameOf(mechanism))) {
                row.labelledRhythm = SurfaceRhythm::Af;
                row.labelledMechanism = mechanism;
            }
        }
    }
}

std::string countsInWords(const std::string& label,
                          const std::array<int, surfaceRhythmCount>& answers, int right) {
    const int total = std::accumulate(answers.begin(), answers.end(), 0);
    const double percent = 100.0 / total;
    return fmt::format("{:12}{:6}{:8.1f}{:8.1f}{:9}\n", label, total, percent * right,
                       percent * (total - right - answers.back()), fmt::join(answers, ""));
}

} // namespace

bool holdsSeveralRecordings(const Path& path, const LeadChoice& choice) {
    if (!is_directory(path))
        return false;
    const RecordFiles files(path);
    int readable = 0;
    for (const auto& [name, file] : files.records()) {
        try {
            readable +=
                readBodySurface(file, choice).leads.durationS() >= 0.99 * windowSeconds ? 1 : 0;
        } catch (const Error&) {
            continue; // It may be a part of a vendor's export.
        }
        if (readable > 1)
            return true;
    }
    return false;
}

std::vector<FolderRow> classifyFolder(const Path& folder, const FolderSelection& selection,
                                      const Classifiers& models, const Progress& progress) {
    const RecordFiles files(folder);
    std::map<std::string, LabelRow> labels;
    std::vector<std::string> warnings;
    for (const Path& table :
         selection.labelTable.empty() ? files.labelTables() : std::vector{selection.labelTable})
        for (LabelRow& row :
             withFileContext(table, [&] { return readLabelTable(table, warnings); }))
            labels[files.nameMeantBy(row.file)] = row;
    LeadChoice choice = selection.leads;
    choice.reading.keepIdentifiers = true; // The diagnosis is among a header's comments.
    std::vector<FolderRow> rows;
    double done = 0;
    for (const auto& [name, file] : files.records()) {
        progress(done++ / static_cast<double>(files.records().size()), "Classifying");
        const auto listed = labels.find(name);
        if (!selection.folds.empty() &&
            (listed == labels.end() || !selection.folds.contains(listed->second.fold)))
            continue;
        FolderRow& row = rows.emplace_back(FolderRow{name});
        EcgLabels said = listed != labels.end() ? listed->second.labels : EcgLabels();
        try {
            BodySurface body = readBodySurface(file, choice);
            if (listed == labels.end())
                said = labelsInComments(body.leads.provenance[patientKey]);
            row.origin = body.leads.origin;
            row.leadCount = body.leads.channels.size();
            row.result = classifyRecording(body.leads, models);
            row.result.atrium.signal = {};
        } catch (const Error& error) {
            row.refusal = error.what();
        }
        row.labelledRhythm = labelledRhythm(said.fibrillating, said.statements);
        takeFolderLabels(row);
    }
    return rows;
}

Scores scoreFolder(const std::vector<FolderRow>& rows) {
    std::map<SurfaceRhythm, std::array<int, surfaceRhythmCount>> answers;
    std::map<int, std::pair<Mean, Mean>> byProbability;
    std::array<int, 3> mechanisms{}; // Right, wrong and unknown.
    for (const FolderRow& row : rows) {
        if (!row.labelledRhythm)
            continue;
        const RhythmAnswer& answer = row.result.rhythm;
        ++answers[*row.labelledRhythm].at(static_cast<std::size_t>(answer.rhythm));
        Index best = 0;
        const float probability = answer.probabilities.maxCoeff(&best);
        if (static_cast<SurfaceRhythm>(best) != SurfaceRhythm::Unknown) {
            auto& [given, right] = byProbability[probability < 0.6F    ? 0
                                                 : probability < 0.8F  ? 1
                                                 : probability < 0.95F ? 2
                                                                       : 3];
            given.add(probability);
            right.add(static_cast<SurfaceRhythm>(best) == row.labelledRhythm ? 1 : 0);
        }
        if (const RhythmClass given = row.result.overall.rhythm; row.labelledMechanism)
            ++mechanisms.at(given == row.labelledMechanism  ? 0
                            : given == RhythmClass::Unknown ? 2
                                                            : 1);
    }
    if (answers.empty())
        throw Error(
            "no recording has a rhythm; put them into folders named sinus, af, flutter and other, "
            "or list codes such as SR and AFIB in a table with the columns 'file' and 'label'");
    std::string text = fmt::format("{:12}{:>6}{:>8}{:>8}{:>9}\n", "Label", "Count", "Right %",
                                   "Wrong %", fmt::join(namesOf(SurfaceRhythm{}), ""));
    std::map<std::string, double> figures;
    for (const auto& [truth, counts] : answers) {
        text += countsInWords(nameOf(truth), counts, counts.at(static_cast<std::size_t>(truth)));
        for (int answer = 0; answer < surfaceRhythmCount; ++answer)
            figures[nameOf(truth) + "_called_" + nameOf(static_cast<SurfaceRhythm>(answer))] =
                counts.at(answer);
    }
    text += "\nProbability   Right   Count\n";
    for (const auto& [bin, means] : byProbability)
        text += fmt::format("{:11.2f}{:8.2f}{:8.0f}\n", means.first.value(), means.second.value(),
                            means.first.weight());
    if (mechanisms != std::array{0, 0, 0})
        text += fmt::format("\nMechanism of AF: {} right, {} wrong and {} unknown.\n",
                            mechanisms[0], mechanisms[1], mechanisms[2]);
    return {text, figures};
}

} // namespace atrialab
