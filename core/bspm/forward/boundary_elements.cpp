#include "bspm/forward/boundary_elements.h"

#include "bspm/forward/multipoles.h"

namespace atrialab {
namespace {

/// Of a triangle seen from the origin (van Oosterom and Strackee 1983).
double solidAngle(const Vec3& a, const Vec3& b, const Vec3& c) {
    return 2 * std::atan2(a.dot(b.cross(c)), a.norm() * b.norm() * c.norm() + a.dot(b) * c.norm() +
                                                 b.dot(c) * a.norm() + c.dot(a) * b.norm());
}

} // namespace

// By Green's theorem, the potential at p in an unbounded conductor equals the integral of
// u(p) - u(q) over the solid angle under which p sees the surface, divided by 4 pi. This holds at
// each vertex, with a triangle's potential taken as the mean of its corners'.
Frames surfaceTransfer(const Mesh& surface, const Eigen::Isometry3d& heart) {
    const Index count = surface.vertexCount();
    RowMatrix<float> system = RowMatrix<float>::Zero(count, count);
    Eigen::MatrixXf unbounded(count, multipoleCount);
    for (Index vertex = 0; vertex < count; ++vertex) {
        const Vec3& place = surface.vertices[vertex];
        for (const Triangle& triangle : surface.triangles) {
            if (std::ranges::count(triangle, vertex) > 0)
                continue;
            const auto share =
                static_cast<float>(solidAngle(surface.vertices[triangle[0]] - place,
                                              surface.vertices[triangle[1]] - place,
                                              surface.vertices[triangle[2]] - place) /
                                   (4 * pi));
            system(vertex, vertex) += share;
            for (const int corner : triangle)
                system(vertex, corner) -= share / 3;
        }
        unbounded.row(vertex) = potentialsOfMultipoles(heart.inverse() * place).cast<float>();
    }
    // Any constant could be added to a solution; this picks one.
    system.array() += 1 / static_cast<float>(count);
    const Frames transfer = system.partialPivLu().solve(unbounded);
    return transfer.rowwise() - transfer.colwise().mean();
}

} // namespace atrialab
