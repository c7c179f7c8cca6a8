#pragma once

#include "denoise/analysis/summary.h"
#include "ui/workspaces/denoising/beat_plot.h"
#include "ui/workspaces/denoising/figure.h"

#include <functional>
#include <span>

namespace atrialab {

/// A figure, and where each beat lies in it.
struct BeatFigure {
    MapFigure figure;
    std::vector<QPointF> places;
};

/// Something that each beat has.
struct ShownMeasure {
    QString name;
    QString unit;
    std::function<double(std::span<const MapBeat> beats, std::size_t index)> valueOf;
    int percent = 0; ///< If it is a duration, which has an interval.
};

std::vector<ShownMeasure> shownMeasures(std::span<const MapBeat> beats,
                                        const std::string& signalUnit);

/// Raw and denoised traces, over the content's time in units of `unitS`.
MapFigure traceFigure(const BeatPlot::Content& content, double unitS);

/// The traces with each beat's upstroke, end and afterdepolarisations. The content's time is the
/// recording's.
BeatFigure stripFigure(const BeatPlot::Content& content, std::span<const MapBeat> beats);

BeatFigure trendFigure(std::span<const MapBeat> beats, const ShownMeasure& measure, bool overTime);
BeatFigure restitutionFigure(const SeriesAnalysis& analysis);

} // namespace atrialab
