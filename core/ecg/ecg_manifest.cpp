#include "ecg/ecg_manifest.h"

#include "io/text/spreadsheet_text.h"

#include <sstream>

namespace atrialab {
namespace {

std::vector<std::string> manifestCells(const Ecg& ecg) {
    const auto noted = [&](const char* key) {
        return ecg.provenance.contains(key) ? ecg.provenance.at(key) : "";
    };
    std::vector<double> timesS;
    std::vector<std::string> symbols;
    for (const Event& beat : ecg.beats) {
        timesS.push_back(beat.timeS);
        symbols.push_back(beat.text);
    }
    const char* rhythm = "SR";
    for (const char* code : {"SVTAC", "PACE", "AFLT"})
        rhythm = statesAnyOf(ecg.statements, code) ? code : rhythm;
    return {csvCell(ecg.name),
            nameOf(ecg.origin),
            ecg.diagnosis ? nameOf(*ecg.diagnosis) : noted("classes"),
            fmt::to_string(fmt::join(codesOf(ecg.statements), " ")),
            ecg.fibrillating.value_or(false) ? "AFIB" : rhythm,
            ecg.ageYears ? fmt::to_string(*ecg.ageYears) : "",
            ecg.sex ? nameOf(*ecg.sex) : "",
            noted("heart_rate_bpm"),
            noted("quality_score"),
            fmt::format("{:.3f}", fmt::join(timesS, " ")),
            fmt::to_string(fmt::join(symbols, " "))};
}

} // namespace

bool addToManifest(const Path& folder, const std::vector<Ecg>& ecgs, EcgFileFormat format,
                   const Path& kept) {
    const std::string delimiter = format == EcgFileFormat::Csv ? "\t" : ",";
    const Path path = folder / (format == EcgFileFormat::Csv ? "manifest.tsv" : "manifest.csv");
    const std::string header = fmt::to_string(
        fmt::join(std::array{"file", "origin", "label", "statements", "rhythm", "age", "sex",
                             "heart_rate_bpm", "quality_score", "beat_times_s", "beat_types"},
                  delimiter));
    std::istringstream lines(exists(path) ? readBytes(path) : "");
    std::string line;
    const bool isForeign = std::getline(lines, line) && line != header;
    if (isForeign) {
        makeEcgFolder(kept);
        writeText(kept / path.filename(), lines.str());
    }
    std::map<std::string, std::string> rows;
    while (!isForeign && std::getline(lines, line))
        rows[line.substr(0, line.find(delimiter))] = line;
    for (const Ecg& ecg : ecgs) {
        const std::vector<std::string> cells = manifestCells(ecg);
        rows[cells.front()] = fmt::to_string(fmt::join(cells, delimiter));
    }
    std::string text = header + '\n';
    for (const auto& [name, row] : rows)
        text += row + '\n';
    writeText(path, text);
    return isForeign;
}

} // namespace atrialab
