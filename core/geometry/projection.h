#pragma once

#include "study/mesh.h"

#include <memory>

namespace atrialab {

/// A place inside a triangle.
struct SurfacePoint {
    Vec3 position;
    Triangle corners{};
    Eigen::Vector3f weights; ///< Barycentric.

    /// The value here of a field that is given at the vertices.
    template <typename Field>
    float interpolate(const Field& field) const {
        return weights[0] * field[corners[0]] + weights[1] * field[corners[1]] +
               weights[2] * field[corners[2]];
    }
};

/// Finds the nearest place on a surface. One thread at a time.
class Projector {
public:
    explicit Projector(const Mesh& mesh);
    ~Projector();

    SurfacePoint project(const Vec3& point) const;
    std::vector<SurfacePoint> project(const std::vector<Vec3>& points) const;

private:
    struct Search;
    std::unique_ptr<Search> search_;
};

} // namespace atrialab
