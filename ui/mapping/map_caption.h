#pragma once

#include "ui/viewer/scenery.h"

#include <QLabel>

namespace atrialab {

/// The line above the 3D view: where its colours come from, and how much of it is grey.
class MapCaption : public QWidget {
    Q_OBJECT
public:
    MapCaption();
    void describe(const Scenery& scenery);

private:
    QLabel* origin_;
    QLabel* sourceOrigin_;
    QLabel* support_;
};

} // namespace atrialab
