#pragma once

#include "mapping/layers/map_sources.h"
#include "ui/common/plots/plot_frame.h"
#include "ui/common/traces/trace_filters.h"

#include <QImage>

namespace atrialab {

/// One node of a map.
struct Probe {
    std::shared_ptr<const SurfaceMap> map;
    Index node = 0;
};

/// A stretch of time of some channels, with all that is needed to draw it on any thread.
struct TracePage {
    static constexpr int rowHeight = 24;
    static constexpr int axisHeight = 22;

    std::shared_ptr<const PagedRecording> recording;
    std::optional<Probe> probe;                 ///< Drawn above the channels.
    std::shared_ptr<const SurfaceMap> detected; ///< Its activations are marked on the channels.
    QSize size;
    double pixelRatio = 1;
    double startS = 0;
    double pixelsPerS = 250;
    int firstChannel = 0; ///< Below the surface leads that stay on top.
    TraceFilters filters;
    double unitsPerRow = 0; ///< Zero makes each trace fill its row.

    /// Gives each channel that could be mapped a box, which is ticked unless it is among these.
    std::optional<ChannelNames> leftOut;

    /// Time runs along its x axis.
    PlotFrame frame() const;
    int probeHeight() const;
    int rowCount() const;
    QRect rowArea(int row) const;
    /// The first surface leads, as far as they leave most rows to other channels.
    std::vector<int> pinnedChannels() const;
    /// The channel in each row.
    std::vector<int> shownChannels() const;

    /// The channel whose box or name is at that pixel.
    const Channel* channelToTickAt(const QPoint& pixel) const;

    /// Reads the samples. Those that count as not measured are dimmed.
    void paint(QPainter& painter) const;
    /// For a file, which has no window around it to say what the data is.
    void paintWithOrigin(QPainter& painter) const;
    QImage draw() const;
};

} // namespace atrialab
