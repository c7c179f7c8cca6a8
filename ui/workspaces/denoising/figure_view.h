#pragma once

#include "ui/workspaces/denoising/figure.h"

#include <QWidget>

namespace atrialab {

/// Shows a figure in which each beat has a place. A click selects the nearest.
class MapFigureView : public QWidget {
    Q_OBJECT

public:
    explicit MapFigureView(const QString& name);

    /// A beat that is not shown has a NaN for its place.
    void setFigure(MapFigure figure, std::vector<QPointF> places);
    void setSelected(int index);
    const MapFigure& figure() const { return figure_; }
    QPointF pixelOf(int index) const;

signals:
    void selected(int index);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    MapFigure figure_;
    std::vector<QPointF> places_;
    int selected_ = -1;
};

} // namespace atrialab
