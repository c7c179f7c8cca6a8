#include "cli/batch/case_state.h"

#include "io/text/spreadsheet_text.h"

#include <nlohmann/json.hpp>

namespace atrialab {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CaseState::Step, recipe, warnings)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CaseState, done, failure, results)

namespace {

constexpr const char* stateFile = "batch.json";
constexpr std::array resultHeadings{"origin", "supported_share", "cycle_hz", "rotor_tracks",
                                    "self_check"};
/// They stand last, so that the released columns keep their places.
constexpr std::array laterHeadings{"drivers", "examined_share"};

/// A manifest's column must not pass for a result.
std::vector<std::string> ownHeadings(const CaseColumns& columns) {
    std::vector<std::string> headings = columns.headings;
    for (std::string& heading : headings)
        if (std::ranges::count(resultHeadings, heading) +
                    std::ranges::count(laterHeadings, heading) >
                0 ||
            heading == "status" || heading == "warnings" || heading == "failure")
            heading.insert(0, "manifest_");
    return headings;
}

std::string caseRow(const Path& output, const std::string& name) {
    CaseState state;
    try {
        state = CaseState::readFrom(output / name);
    } catch (const Error& damage) {
        state.failure = damage.what();
    }
    const std::string row = csvCell(name) + (!state.failure.empty()  ? ",failed"
                                             : state.results.empty() ? ",waiting"
                                                                     : ",done");
    const auto cellsOf = [&](const auto& headings) {
        std::string cells;
        for (const char* heading : headings)
            cells += ',' + (state.failure.empty() ? csvCell(state.results[heading]) : "");
        return cells;
    };
    std::vector<std::string> warnings;
    for (const CaseState::Step& step : state.done)
        warnings.insert(warnings.end(), step.warnings.begin(), step.warnings.end());
    return fmt::format("{}{},{},{}{}", row, cellsOf(resultHeadings),
                       csvCell(fmt::to_string(fmt::join(warnings, " "))), csvCell(state.failure),
                       cellsOf(laterHeadings));
}

} // namespace

bool CaseState::existsIn(const Path& folder) {
    return exists(folder / stateFile);
}

CaseState CaseState::readFrom(const Path& folder) {
    if (!existsIn(folder))
        return {};
    try {
        return nlohmann::json::parse(readBytes(folder / stateFile)).get<CaseState>();
    } catch (const nlohmann::json::exception&) {
        throw Error("{} is damaged; move the case's folder away to start it afresh", stateFile);
    }
}

void CaseState::writeTo(const Path& folder) const {
    writeText(folder / stateFile,
              nlohmann::json(*this).dump(1, ' ', false, nlohmann::json::error_handler_t::replace));
}

void writeCaseTable(const Path& output, const std::vector<std::string>& names,
                    const CaseColumns& columns) {
    // The states are read during this writer's turn, so the last shard's table has them all.
    writePieces(output / "cases.csv", [&](const ByteSink& write) {
        write(fmt::format("case,status,{},warnings,failure,{}{}\n", fmt::join(resultHeadings, ","),
                          fmt::join(laterHeadings, ","), CaseColumns::asCsv(ownHeadings(columns))));
        for (const std::string& name : names)
            write(caseRow(output, name) + CaseColumns::asCsv(columns.of(name)) + '\n');
    });
}

} // namespace atrialab
