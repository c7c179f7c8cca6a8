#pragma once

#include "mapping/layers/layers.h"
#include "ui/common/plots/plot_frame.h"

#include <QColor>

namespace atrialab {

/// A user's choices for one layer; what is empty is the layer's own.
struct LayerScale {
    std::optional<double> low;
    std::optional<double> high;
    std::optional<double> threshold;
    std::string palette; ///< "rainbow", "colour-blind" or "diverging".

    bool operator==(const LayerScale&) const = default;
};

/// What a user may change about the scales.
struct ScaleSettings {
    double lowVoltageMv = 0.5;
    double isochroneMs = 0; ///< Zero lets the range choose.
    std::map<Layer, LayerScale> layers;
    /// By layer and unit: a range that holds those of all views on show.
    std::map<std::pair<Layer, std::string>, std::pair<double, double>> shared;

    void share(const std::vector<const Field*>& fields);
    /// The chosen one, or for voltage the low-voltage limit.
    std::optional<double> thresholdOf(const Layer& layer) const;

    bool operator==(const ScaleSettings&) const = default;
};

/// From a layer's numbers to colours. Activation runs from red to purple as in the mapping systems;
/// the other scales suit colour-blind readers. None comes near the grey of what is not supported.
struct ColourScale {
    ColourScale(const Field& field, const ScaleSettings& settings);

    /// `share` runs from 0 to 1 along the axis.
    QColor colourAt(double share) const;

    /// Values and their labels.
    std::vector<std::pair<double, QString>> ticks(double count) const;

    Palette palette;
    bool bounded;
    Axis axis;
    std::optional<double> threshold; ///< Drawn as a line.
    double bandShare = 0; ///< The width of an isochrone's band, or zero for a smooth scale.
};

/// From dark violet to yellow.
QColor risingColour(double share);

/// Colours that tell annotators or groups apart; they repeat after six.
QColor categoryColour(std::size_t index);

} // namespace atrialab
