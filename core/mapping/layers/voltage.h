#pragma once

#include "mapping/layers/fields.h"

namespace atrialab {

/// The usual limit below which tissue counts as low in voltage.
inline constexpr double lowVoltageMv = 0.5;

/// How far from an electrode its voltage is taken to hold.
inline constexpr double voltageReachMm = 5;

/// Whether it has a bipolar channel in volts, with a place on the wall.
bool hasBipolarVoltage(const Recording& recording);

/// Peak-to-peak millivolts at each vertex of the wall. Each electrode gives a reading for every
/// `windowS` that it stays in place, and a site has the median of its readings. Vertices are
/// filled from the sites within `voltageReachMm`, by inverse square distance, and are otherwise
/// NaN.
NodeValues bipolarVoltagesMv(const PagedRecording& recording, const Mesh& wall, double windowS);

Field voltageField(const MapSources& sources);

/// A mapping system's own map of it, on the same scale.
Field exportedVoltageField(const MapSources& sources);

/// Of the area that has a voltage.
double lowVoltageShare(const Field& voltage, double thresholdMv);

} // namespace atrialab
