#include "cohort/score_table.h"

#include "study/arrays.h"

#include <set>

namespace atrialab {
namespace {

using Figure = std::function<double(const PatientScore&)>;

std::string traitOf(const PatientScore& score, const std::string& name) {
    return score.patient.contains(name) ? score.patient.at(name) : "";
}

double overBestBaseline(const PatientScore& score) {
    return score.fibMap /
           std::min({score.kriging, score.constant, score.cycleTemplate, score.lowRank});
}

/// Of the patients for which it is defined.
Eigen::ArrayXd figuresOf(const std::vector<PatientScore>& patients, const Figure& figure) {
    std::vector<double> values;
    for (const PatientScore& score : patients)
        if (const double value = figure(score); !std::isnan(value))
            values.push_back(value);
    return Eigen::Map<Eigen::ArrayXd>(values.data(), std::ssize(values));
}

std::string patientTable(const LayoutScores& scores) {
    const auto overKriging = [](double PatientScore::*method) -> Figure {
        return [method](const PatientScore& score) { return score.*method / score.kriging; };
    };
    const std::vector<std::pair<std::string, Figure>> columns{
        {"constant", overKriging(&PatientScore::constant)},
        {"template", overKriging(&PatientScore::cycleTemplate)},
        {"untuned", overKriging(&PatientScore::untuned)},
        {"fibmap", overKriging(&PatientScore::fibMap)},
        {"vs best", overBestBaseline},
        {"inside", &PatientScore::inside},
        {"low-rank", overKriging(&PatientScore::lowRank)},
        {"no graph", overKriging(&PatientScore::withoutGraph)}};
    const auto row = [&](const std::string& label, const auto& cellOf) {
        std::string text = fmt::format("{:<44}", label);
        for (const auto& column : columns)
            text += fmt::format("{:9.2f}", cellOf(column.second));
        return text;
    };
    std::string table = fmt::format("{:<44}", "rhythm       signal     cell model");
    for (const auto& column : columns)
        table += fmt::format("{:>9}", column.first);
    table += "  support       F1    false  rotors      anatomy\n";
    for (const PatientScore& score : scores.patients)
        table += row(fmt::format("{:<13}{:<11}{}", traitOf(score, "rhythm"),
                                 traitOf(score, "signal_type"), traitOf(score, "cell_model")),
                     [&](const Figure& figure) { return figure(score); }) +
                 fmt::format("{:9.2f}{:>9}{:9.2f}  {:<12}{}\n", score.supported,
                             std::isnan(score.rotorF1) ? "-" : fmt::format("{:.2f}", score.rotorF1),
                             score.falseRotorsPerFrame, traitOf(score, "rotors"),
                             traitOf(score, "anatomy"));
    const auto all = [&](const Figure& figure) { return figuresOf(scores.patients, figure); };
    return fmt::format(
        "{}\n{}\n{}\n{}\n", table,
        row("geometric mean", [&](const Figure& of) { return std::exp(all(of).log().mean()); }),
        row("lowest", [&](const Figure& of) { return all(of).minCoeff(); }),
        row("highest", [&](const Figure& of) { return all(of).maxCoeff(); }));
}

enum class Average { Arithmetic, Geometric, StandardErrorOfLog };

std::string summaryCell(const Eigen::ArrayXd& values, Average average) {
    if (values.size() == 0)
        return "-";
    if (average == Average::StandardErrorOfLog) {
        const auto count = static_cast<double>(values.size());
        const double squares = (values.log() - values.log().mean()).square().sum();
        return count < 2 ? "-" : fmt::format("{:.3f}", std::sqrt(squares / (count - 1) / count));
    }
    const double mean =
        average == Average::Geometric ? std::exp(values.log().mean()) : values.mean();
    return fmt::format("{:.3f} ({:.2f}-{:.2f}, {})", mean, values.minCoeff(), values.maxCoeff(),
                       values.size());
}

Figure onlyWhere(const std::string& trait, const std::set<std::string>& values,
                 const Figure& figure) {
    return [=](const PatientScore& score) {
        return values.contains(traitOf(score, trait)) ? figure(score) : notMeasured;
    };
}

std::string summaryTable(const std::vector<LayoutScores>& layouts) {
    std::string table = fmt::format("{:<48}", "mean (lowest-highest, patients)");
    for (const LayoutScores& scores : layouts)
        table += fmt::format("{:<24}", scores.layout);
    const auto addRow = [&](const std::string& label, Average average, const Figure& figure) {
        table += fmt::format("\n{:<48}", label);
        for (const LayoutScores& scores : layouts)
            table +=
                fmt::format("{:<24}", summaryCell(figuresOf(scores.patients, figure), average));
    };
    std::set<std::string> rhythms;
    for (const PatientScore& score : layouts.front().patients)
        rhythms.insert(traitOf(score, "rhythm"));

    using enum Average;
    addRow("Error over the best baseline's", Geometric, overBestBaseline);
    for (const std::string& rhythm : rhythms)
        addRow("  " + rhythm, Geometric, onlyWhere("rhythm", {rhythm}, overBestBaseline));
    addRow("  cell models that training never saw", Geometric,
           onlyWhere("cell_model", {"fenton-karma", "courtemanche"}, overBestBaseline));
    addRow("  real anatomies", Geometric, onlyWhere("anatomy", {"imported"}, overBestBaseline));
    addRow("Share of the truth inside the 80% interval", Arithmetic, &PatientScore::inside);
    for (const std::string& rhythm : rhythms)
        addRow("  " + rhythm, Arithmetic, onlyWhere("rhythm", {rhythm}, &PatientScore::inside));
    const Figure rotorF1 = onlyWhere("rhythm", {"af-rotors"}, &PatientScore::rotorF1);
    addRow("Singularity F1, stable rotors", Arithmetic, onlyWhere("rotors", {"stable"}, rotorF1));
    addRow("  meandering and breaking up", Arithmetic,
           onlyWhere("rotors", {"meandering", "breakup"}, rotorF1));
    addRow("  periodic rotors, in any rhythm", Arithmetic, [](const PatientScore& score) {
        return score.periodicity >= 0.8 ? score.rotorF1 : notMeasured;
    });
    addRow("False singularities a frame, focal and sinus", Arithmetic,
           onlyWhere("rhythm", {"focal", "sinus"}, &PatientScore::falseRotorsPerFrame));
    const Figure tuning = [](const PatientScore& score) { return score.fibMap / score.untuned; };
    addRow("Error with fine-tuning, over that without", Geometric, tuning);
    addRow("  the standard error of its logarithm", StandardErrorOfLog, tuning);
    addRow("Error with the graph, over that without", Geometric,
           [](const PatientScore& score) { return score.untuned / score.withoutGraph; });
    return table + "\n";
}

} // namespace

std::string scoreTables(const std::vector<LayoutScores>& layouts) {
    std::string text =
        "Mean absolute error over kriging's; then FibMap's over the best baseline's, and the\n"
        "share of the truth inside its 80% interval. 'no graph' is the untuned network with every\n"
        "edge cut. Then the supported share, and the rotors' F1 and false ones a frame.\n";
    for (const LayoutScores& scores : layouts)
        text += fmt::format("\nLayout: {}\n{}", scores.layout, patientTable(scores));
    return text + "\n" + summaryTable(layouts);
}

} // namespace atrialab
