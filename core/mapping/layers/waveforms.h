#pragma once

#include "study/field.h"

namespace atrialab {

/// [frame, node]: a signal that rises at each activation. NaN where the map is not supported, and
/// at nodes where nothing moves. A map of electrograms must have its phase.
Frames supportedWaveforms(const SurfaceMap& map);

/// For values that sum up each node's frames: the node's mean support, or full support if it was
/// measured for a second or more.
FieldFrame withSupport(NodeValues values, const SurfaceMap& map);

/// The frame of a map's own values or phase, with the map's support.
FieldFrame withSupport(NodeValues values, const SurfaceMap& map, Index frame);

/// [frame, node]: whether that value was measured, and not estimated or simulated as truth.
RowMatrix<bool> measuredMask(const SurfaceMap& map);

bool isMeasured(const SurfaceMap& map, Index frame, Index node);

/// For each node, in how many frames.
NodeValues framesMeasured(const SurfaceMap& map);

/// The map, or if it has no phase yet and could have, a copy that has.
std::shared_ptr<const SurfaceMap> withPhase(std::shared_ptr<const SurfaceMap> map);

} // namespace atrialab
