#pragma once

#include "denoise/analysis/alternans.h"
#include "denoise/analysis/restitution.h"
#include "denoise/analysis/variability.h"
#include "io/files.h"

#include <optional>
#include <span>

namespace atrialab {

/// All that is said about one channel's beats together.
struct SeriesAnalysis {
    BeatSeries series;
    Restitution restitution;
    std::optional<Alternans> durationAlternans;
    std::optional<Alternans> amplitudeAlternans;
    std::optional<Variability> variability;
};

SeriesAnalysis analyseSeries(std::span<const MapBeat> beats,
                             std::optional<PacingProtocol> protocol = {});

/// A sentence each for restitution, alternans and variability.
std::vector<std::string> analysisInWords(const SeriesAnalysis& analysis);

/// OUT.summary.csv
Path summaryTableBeside(const Path& output);

/// Gathers a row for each channel with beats, or one for all single beats of a recording.
class SummaryTable {
public:
    SummaryTable(ApdLevels moreLevels, std::optional<PacingProtocol> protocol, std::string madeBy);

    void add(const std::string& file, const Recording& recording, const Findings& findings);
    /// A row without figures, so that no file goes missing unnoticed.
    void addProblem(const std::string& file, const std::string& recording,
                    const std::string& problem);
    void write(const Path& path) const;

private:
    using Cells = std::vector<std::pair<std::string, std::string>>;

    /// By heading. Without beats, the figures are blank.
    Cells figuresOf(std::span<const MapBeat> beats) const;

    ApdLevels moreLevels_;
    std::optional<PacingProtocol> protocol_;
    std::string madeBy_;
    std::string rows_;
};

} // namespace atrialab
