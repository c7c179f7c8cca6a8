#pragma once

#include "study/surface_map.h"

#include <functional>
#include <memory>

namespace atrialab {

/// The name of something that a wall can be coloured by, such as "phase".
using Layer = std::string;

/// A number for each node of a mesh.
using NodeValues = Eigen::ArrayXf;

struct FieldFrame {
    NodeValues values;  ///< NaN where there is none.
    NodeValues support; ///< From 0 to 1, as a map's.

    bool isShown(Index node) const {
        return std::isfinite(values[node]) && support[node] >= minimumSupport;
    }
};

/// One layer of a map, ready to be drawn or written.
struct Field {
    Layer layer;
    std::string recording; ///< The name of the one that it comes from, if any.
    std::string title;
    std::string unit;
    Origin origin = Origin::Measured;
    Origin sourceOrigin = Origin::Measured;
    std::shared_ptr<const Mesh> mesh;
    Timeline timeline;
    Index frameCount = 0; ///< Zero if it does not change with time.
    std::function<FieldFrame(Index frame)> at;

    float low = 0; ///< The ends of a scale that suits it.
    float high = 1;
    bool cyclic = false; ///< `high` continues at `low`.

    /// The frame nearest to a time; none if the field begins later or has ended.
    std::optional<Index> frameAt(double timeS) const {
        const Index frame = frameCount > 0 ? timeline.nearestSample(timeS) : 0;
        return frame >= 0 && frame < std::max<Index>(frameCount, 1) ? std::optional(frame)
                                                                    : std::nullopt;
    }

    std::string originInWords() const {
        return SurfaceMap{.origin = origin, .sourceOrigin = sourceOrigin}.originInWords();
    }
};

} // namespace atrialab
