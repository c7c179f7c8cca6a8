#include "ecg/paper_layout.h"

#include "base/statistics.h"

namespace atrialab {
namespace {

constexpr int paperRows = 3;
constexpr int paperColumns = 4;
constexpr double paperMarginMm = 15;
constexpr double paperMmPerSample = paperMmPerS / ecgRateHz;

double baselineMm(int row) {
    return 30 + 35 * row;
}

PaperStrip stripAt(int row, Lead lead, Span samples) {
    const PaperPoint start(paperMarginMm + paperMmPerSample * static_cast<double>(samples.first),
                           baselineMm(row));
    return {lead, samples, start, start + PaperPoint(1.5, -11)};
}

} // namespace

std::vector<PaperStrip> paperStrips() {
    constexpr Index length = ecgSampleCount / paperColumns;
    std::vector<PaperStrip> strips;
    for (int column = 0; column < paperColumns; ++column)
        for (int row = 0; row < paperRows; ++row)
            strips.push_back(stripAt(row, static_cast<Lead>(column * paperRows + row),
                                     {column * length, (column + 1) * length}));
    strips.push_back(stripAt(paperRows, Lead::II, {0, ecgSampleCount}));
    return strips;
}

PaperLine paperTrace(const PaperStrip& strip, const Frames& millivolts) {
    const Signal part = millivolts.col(static_cast<Index>(strip.lead))
                            .segment(strip.samples.first, strip.samples.size());
    const double level = median(part);
    PaperLine line;
    line.reserve(part.size());
    for (Index sample = 0; sample < part.size(); ++sample)
        line.emplace_back(strip.start + PaperPoint(paperMmPerSample * static_cast<double>(sample),
                                                   paperMmPerMv * (level - part[sample])));
    return line;
}

std::vector<PaperLine> calibrationPulses() {
    constexpr double rise = 5;
    constexpr double fall = rise + 0.2 * paperMmPerS;
    std::vector<PaperLine> pulses;
    for (int row = 0; row <= paperRows; ++row) {
        const double low = baselineMm(row);
        const double high = low - paperMmPerMv;
        pulses.push_back({{rise - 2, low},
                          {rise, low},
                          {rise, high},
                          {fall, high},
                          {fall, low},
                          {fall + 2, low}});
    }
    return pulses;
}

Paper ecgPaper(const Frames& millivolts) {
    Paper paper{paperWidthMm, paperHeightMm, calibrationPulses()};
    for (const PaperStrip& strip : paperStrips()) {
        paper.lines.push_back(paperTrace(strip, millivolts));
        paper.labels.push_back({strip.label, nameOf(strip.lead), true});
        if (strip.samples.first > 0)
            for (const double side : {-1, 1})
                paper.lines.push_back(
                    {strip.start + PaperPoint(0, 2 * side), strip.start + PaperPoint(0, 5 * side)});
    }
    paper.labels.push_back({{3, paperHeightMm - 3}, paperScaleNote});
    return paper;
}

} // namespace atrialab
