#include "denoise/analysis/summary.h"

#include "base/statistics.h"
#include "denoise/finding_tables.h"
#include "io/text/spreadsheet_text.h"

#include <span>

namespace atrialab {
namespace {

/// Of the beats whose durations at all of `levels` are unflagged.
double trustedMedian(std::span<const MapBeat> beats, const ApdLevels& levels,
                     const std::function<double(const MapBeat&)>& valueOf) {
    std::vector<double> values;
    for (const MapBeat& beat : beats)
        if (std::ranges::all_of(levels,
                                [&](int percent) { return beat.flagOf(percent) == ApdFlag::None; }))
            values.push_back(valueOf(beat));
    return median(values);
}

std::string restitutionInWords(const Restitution& curve) {
    if (!curve.fit)
        return "No restitution curve: it needs five unflagged beats, at four cycle lengths that "
               "span a tenth.";
    return fmt::format("Steepest restitution slope {:.2f} (95%: {:.2f} to {:.2f}), at a diastolic "
                       "interval of {:.0f} ms; {}, {} beats, {:.1f} ms RMS from the fit.",
                       curve.fit->steepestSlope(), curve.lowestSlope, curve.highestSlope,
                       curve.fit->shortestDiastoleMs, nameOf(curve.protocol), curve.beats.size(),
                       curve.fit->rmsMs);
}

std::string alternansInWords(const std::optional<Alternans>& found, const BeatSeries& series) {
    if (!found)
        return "Alternans was not tested: it needs eight beats at a steady rate, six of them "
               "unflagged.";
    const std::string chance =
        found->pValue < 0.001 ? "p < 0.001" : fmt::format("p = {:.2g}", found->pValue);
    if (!found->onset)
        return fmt::format("No APD90 alternans ({:.1f} ms, {}).", found->size, chance);
    return fmt::format("APD90 alternans of {:.1f} ms ({}), from {:.1f} s on.", found->size, chance,
                       series[*found->onset].timeS);
}

} // namespace

SeriesAnalysis analyseSeries(std::span<const MapBeat> beats,
                             std::optional<PacingProtocol> protocol) {
    const BeatSeries series = seriesOf(beats);
    const double amplitude =
        trustedMedian(beats, {90}, [](const MapBeat& beat) { return beat.measures.amplitude; });
    return {series, restitutionOf(series, protocol), alternansOf(series, &SeriesBeat::apd90Ms, 2),
            alternansOf(series, &SeriesBeat::amplitude, 0.02 * amplitude), variabilityOf(series)};
}

std::vector<std::string> analysisInWords(const SeriesAnalysis& analysis) {
    const std::optional<Variability>& variability = analysis.variability;
    return {
        restitutionInWords(analysis.restitution),
        alternansInWords(analysis.durationAlternans, analysis.series),
        variability
            ? fmt::format("Short-term variability {:.1f} ms over {} pairs of beats; noise alone "
                          "would give about {:.1f} ms.",
                          variability->shortTermMs, variability->pairs, variability->fromNoiseMs)
            : "No short-term variability: it needs ten pairs of unflagged beats at a steady rate."};
}

Path summaryTableBeside(const Path& output) {
    return Path(output).replace_extension("summary.csv");
}

SummaryTable::SummaryTable(ApdLevels moreLevels, std::optional<PacingProtocol> protocol,
                           std::string madeBy)
    : moreLevels_(std::move(moreLevels)), protocol_(protocol), madeBy_(std::move(madeBy)) {}

SummaryTable::Cells SummaryTable::figuresOf(std::span<const MapBeat> beats) const {
    Cells cells;
    const auto add = [&](const std::string& heading, double value) {
        cells.emplace_back(heading, cellOrBlank(value));
    };
    const auto addCount = [&](const std::string& heading, const auto& counts) {
        cells.emplace_back(
            heading, beats.empty() ? "" : std::to_string(std::ranges::count_if(beats, counts)));
    };
    const auto addDuration = [&](int percent) {
        add(fmt::format("apd{}_ms", percent),
            trustedMedian(beats, {percent},
                          [&](const MapBeat& beat) { return beat.measures.apdMs(percent); }));
    };
    addCount("beats", [](const MapBeat&) { return true; });
    addCount("flagged", [](const MapBeat& beat) { return beat.flagOf(90) != ApdFlag::None; });
    for (const BeatEdit edit : {BeatEdit::Rejected, BeatEdit::Corrected})
        addCount(nameOf(edit), [&](const MapBeat& beat) { return beat.edit == edit; });
    for (const bool delayed : {false, true})
        addCount(delayed ? "beats_with_dad" : "beats_with_ead", [&](const MapBeat& beat) {
            return beat.edit != BeatEdit::Rejected && beat.countOfAfterdepolarisations(delayed) > 0;
        });
    add("cycle_ms", trustedMedian(beats, {}, &MapBeat::cycleMs));
    std::ranges::for_each(usualApdLevels(), addDuration);
    add("triangulation_ms", trustedMedian(beats, {30, 90}, [](const MapBeat& beat) {
            return beat.measures.triangulationMs();
        }));
    add("amplitude",
        trustedMedian(beats, {90}, [](const MapBeat& beat) { return beat.measures.amplitude; }));

    const SeriesAnalysis analysis = analyseSeries(beats, protocol_);
    const Restitution& curve = analysis.restitution;
    const RestitutionFit fit = curve.fit.value_or(
        RestitutionFit{notMeasured, notMeasured, notMeasured, notMeasured, notMeasured});
    cells.emplace_back("protocol", curve.fit ? nameOf(curve.protocol) : "");
    cells.emplace_back("restitution_beats", curve.fit ? std::to_string(curve.beats.size()) : "");
    add("steepest_slope", fit.steepestSlope());
    add("slope_low", curve.lowestSlope);
    add("slope_high", curve.highestSlope);
    add("shortest_diastolic_ms", fit.shortestDiastoleMs);
    add("fit_plateau_ms", fit.plateauMs);
    add("fit_depth_ms", fit.depthMs);
    add("fit_tau_ms", fit.tauMs);
    add("fit_rms_ms", fit.rmsMs);

    const auto addAlternans = [&](const std::string& name, const std::string& unit,
                                  const std::optional<Alternans>& tested) {
        const Alternans found = tested.value_or(Alternans{notMeasured, notMeasured});
        const SeriesBeat onset =
            found.onset ? analysis.series[*found.onset] : SeriesBeat{notMeasured};
        cells.emplace_back(name, !tested ? "" : found.onset ? "1" : "0");
        add(name + unit, found.size);
        add(name + "_p", found.pValue);
        cells.emplace_back(name + "_onset_s", cellOrBlank(onset.timeS, 8));
        // The beat at the onset may be the last at the rate before.
        add(name + "_onset_cycle_ms",
            found.onset ? analysis.series[*found.onset + 1].cycleMs : notMeasured);
    };
    addAlternans("alternans", "_ms", analysis.durationAlternans);
    addAlternans("amplitude_alternans", "_size", analysis.amplitudeAlternans);

    const Variability variability =
        analysis.variability.value_or(Variability{notMeasured, notMeasured});
    add("stv_ms", variability.shortTermMs);
    add("stv_noise_ms", variability.fromNoiseMs);
    cells.emplace_back("stv_pairs", analysis.variability ? std::to_string(variability.pairs) : "");
    for (const int percent : moreLevels_)
        if (!usualApdLevels().contains(percent))
            addDuration(percent);
    return cells;
}

void SummaryTable::add(const std::string& file, const Recording& recording,
                       const Findings& findings) {
    if (findings.beats.empty())
        return addProblem(file, recording.name, "no MAP was found");
    const auto addRow = [&](const std::string& number, const std::string& channel,
                            std::span<const MapBeat> beats) {
        rows_ +=
            fmt::format("{},{},{},{},{},{},{},", csvCell(file), csvCell(recording.name), number,
                        csvCell(channel), csvCell(recording.channels[beats.front().channel].unit),
                        nameOf(recording.origin), csvCell(madeBy_));
        for (const auto& [heading, cell] : figuresOf(beats))
            rows_ += "," + cell;
        rows_ += "\n";
    };
    if (holdsSingleBeats(recording))
        return addRow("", "all single beats", findings.beats);
    for (Index channel = 0; channel < std::ssize(recording.channels); ++channel)
        if (const auto beats = findings.beatsOf(channel); !beats.empty())
            addRow(std::to_string(channel + 1), recording.channels[channel].name, beats);
}

void SummaryTable::addProblem(const std::string& file, const std::string& recording,
                              const std::string& problem) {
    rows_ += fmt::format("{},{},,,,,{},{}{}\n", csvCell(file), csvCell(recording), csvCell(madeBy_),
                         csvCell(problem), std::string(figuresOf({}).size(), ','));
}

void SummaryTable::write(const Path& path) const {
    std::string header = "file,recording,number,channel,unit,origin,made_by,problem";
    for (const auto& [heading, cell] : figuresOf({}))
        header += "," + heading;
    writeText(path, header + "\n" + rows_);
}

} // namespace atrialab
