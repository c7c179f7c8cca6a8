#pragma once

#include "study/origin.h"

#include <QColor>
#include <QStringList>

class QPainter;

namespace atrialab {

/// Each origin has one colour everywhere.
QColor colourOf(Origin origin);

/// "MEASURED"; or "IMPUTED" and "FROM SYNTHETIC DATA".
QStringList badgeTexts(Origin origin, Origin sourceOrigin);

/// Paints them in a row from that corner, and returns where the row ends.
QPointF paintOriginBadges(QPainter& painter, QPointF topLeft, Origin origin, Origin sourceOrigin);

} // namespace atrialab
