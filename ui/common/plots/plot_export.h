#pragma once

#include <QSize>
#include <QString>

#include <functional>

class QPainter;
class QWidget;

namespace atrialab {

using PlotPainting = std::function<void(QPainter& painter)>;

/// Writes what `paint` draws, as .svg, .pdf or .png by the path's extension. `onWhite` turns the
/// dark theme's colours into ones for paper.
void savePlot(const QString& path, const QSize& size, const PlotPainting& paint,
              bool onWhite = true);

/// The same for any widget that paints itself with a QPainter.
void savePlot(const QString& path, QWidget& plot, bool onWhite = true);

/// Gives the widget a context menu that saves it. `paint` stands in for a widget that shows a
/// picture of its plot.
void offerPlotExport(QWidget& plot, const PlotPainting& paint = {});

} // namespace atrialab
