#pragma once

#include "study/mesh.h"

#include <memory>

namespace atrialab {

/// Finds a mesh's nearest vertex without looking at them all. Several threads may ask at once.
class VertexLocator {
public:
    explicit VertexLocator(const Mesh& mesh);

    Index nearest(const Vec3& point) const;
    double distanceMm(const Vec3& point) const;

private:
    struct Search;
    std::shared_ptr<const Search> search_;
};

} // namespace atrialab
