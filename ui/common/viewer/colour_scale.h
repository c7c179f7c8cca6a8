#pragma once

#include "mapping/layers/layers.h"
#include "ui/common/plots/plot_frame.h"

#include <QColor>

namespace atrialab {

/// What a user may change about the scales.
struct ScaleSettings {
    double lowVoltageMv = 0.5;
    double isochroneMs = 20;

    bool operator==(const ScaleSettings&) const = default;
};

/// From a layer's numbers to colours. All scales vary in lightness and from blue to yellow, for
/// colour-blind readers, and none comes near the grey of what the data does not support.
struct ColourScale {
    ColourScale(const Field& field, const ScaleSettings& settings);

    /// `share` runs from 0 to 1 along the axis.
    QColor colourAt(double share) const;

    /// Values and their labels.
    std::vector<std::pair<double, QString>> ticks(double count) const;

    Palette palette;
    bool bounded;
    Axis axis;
    double bandShare = 0; ///< The width of an isochrone's band, or zero for a smooth scale.
};

/// From dark violet to yellow.
QColor risingColour(double share);

/// Colours that tell annotators or groups apart; they repeat after six.
QColor categoryColour(std::size_t index);

} // namespace atrialab
