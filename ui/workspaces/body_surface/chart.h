#pragma once

#include "bspm/rhythm_classes.h"
#include "ui/common/plots/plot_frame.h"

#include <QWidget>

#include <functional>

namespace atrialab {

/// A titled picture that a function paints.
class Chart : public QWidget {
public:
    /// `area` leaves room for the axes' labels.
    using Painting = std::function<void(QPainter& painter, const QRectF& area)>;

    Chart(const char* name, const QString& title);

    void setPainting(Painting painting);

    /// Why there is nothing to see.
    void setEmpty(const QString& reason);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Painting painting_;
};

QColor rhythmColour(RhythmClass rhythm);
QString rhythmTitle(RhythmClass rhythm);

/// The classes' colours and titles, in a row that ends at that corner.
void paintRhythmKey(QPainter& painter, QPointF bottomRight);

} // namespace atrialab
