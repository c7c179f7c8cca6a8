#pragma once

#include "ui/viewer/scenery.h"

#include <QWidget>

namespace atrialab {

/// The scale of the layer on show, with its unit, and the key to grey.
class ColourBar : public QWidget {
    Q_OBJECT
public:
    ColourBar();
    void describe(const Scenery& scenery, Layer layer);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Layer layer_ = Layer::Phase;
    QString title_;
    QStringList ticks_; ///< From the top down; none without a map.
};

/// "Phase", "Potential" and so on.
QString layerName(Layer layer, const SurfaceMap* map);

} // namespace atrialab
