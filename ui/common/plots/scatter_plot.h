#pragma once

#include "ui/common/plots/plot_frame.h"

#include <QWidget>

namespace atrialab {

/// Points over two axes, of which a click selects one.
class ScatterPlot : public QWidget {
    Q_OBJECT
public:
    struct Point {
        double x = 0; ///< A point with a NaN is not drawn.
        double y = 0;
        QColor colour;
        int corners = 0; ///< Its shape, so that groups differ by more than colour; zero is round.
        QString group;   ///< Its entry in the key, if any.
    };

    /// `ifEmpty` is shown when no point can be drawn.
    void setPoints(std::vector<Point> points, const QString& xTitle, const QString& yTitle,
                   const QString& ifEmpty);
    void setSelected(int index);
    QPointF pixelOf(int index) const;

    /// The shape of a point, for a key.
    static QIcon iconOf(const Point& point);

signals:
    void selected(int index);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    PlotFrame frame() const {
        return {PlotFrame::areaWithin(rect().adjusted(0, 20, 0, 0)), x_, y_};
    }

    std::vector<Point> points_;
    Axis x_;
    Axis y_;
    QString ifEmpty_;
    int selected_ = -1;
};

} // namespace atrialab
