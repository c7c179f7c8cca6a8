#pragma once

#include "mapping/drivers/driver_electrograms.h"

#include <QWidget>

namespace atrialab {

/// Each electrogram at its own scale, with a dot at each activation, over the time that they span.
void paintDriverTraces(QPainter& painter, const QRectF& area,
                       const DriverElectrograms& electrograms, const QColor& ink);

/// The electrograms around the chosen driver.
class DriverTraces : public QWidget {
public:
    DriverTraces();

    void setElectrograms(DriverElectrograms electrograms);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    DriverElectrograms electrograms_;
};

} // namespace atrialab
