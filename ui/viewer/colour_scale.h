#pragma once

#include <QColor>

namespace atrialab {

enum class Layer { Phase, Values };

/// The colour at `share` (0 to 1) of a layer's scale. Phase's is cyclic. Both vary in lightness
/// and from blue to yellow, for colour-blind readers, and neither comes near the grey that marks
/// what the data does not support.
QColor scaleColour(Layer layer, float share);

} // namespace atrialab
