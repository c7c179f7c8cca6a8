#pragma once

#include "ui/common/viewer/atrium_view.h"

namespace atrialab {

/// One view of a figure.
struct Tile {
    Legend legend;
    ShownTracks tracks;
    WallMarks marks;
};

/// Paints views as the window shows them onto any device, at any resolution.
class TilePainter {
public:
    explicit TilePainter(const DisplaySettings& display) : display_(display) {}

    /// The wall gets `pixelsPerUnit` pixels for each of the painter's units.
    void paint(QPainter& painter, const QRectF& area, const Tile& tile, double timeS,
               double pixelsPerUnit);

    bool onWhite() const { return display_.onWhite; }

private:
    DisplaySettings display_;
    AtriumView view_;
};

/// The tiles side by side or two by two, over a line with the time and `footnote`.
QImage drawFigure(TilePainter& tilePainter, const std::vector<Tile>& tiles, const QSize& pixels,
                  double timeS, const QString& footnote);

} // namespace atrialab
