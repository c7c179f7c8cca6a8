#pragma once

#include <QLineF>

namespace atrialab {

/// Of `count` points at `pixelOf(index)`, the one within `reach` that is nearest to a click, or -1.
template <typename PixelOf>
int nearestPoint(std::size_t count, const PixelOf& pixelOf, const QPointF& click, double reach) {
    int nearest = -1;
    for (int index = 0; index < static_cast<int>(count); ++index) {
        if (const double away = QLineF(pixelOf(index), click).length(); away < reach) {
            nearest = index;
            reach = away;
        }
    }
    return nearest;
}

} // namespace atrialab
