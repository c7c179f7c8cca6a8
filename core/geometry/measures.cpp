#include "geometry/measures.h"

#include <algorithm>

namespace atrialab {

Vec3 areaVector(const Mesh& mesh, const Triangle& triangle) {
    const Vec3& corner = mesh.vertices[triangle[0]];
    return (mesh.vertices[triangle[1]] - corner).cross(mesh.vertices[triangle[2]] - corner) / 2;
}

Vec3 triangleCentre(const Mesh& mesh, const Triangle& triangle) {
    const auto [a, b, c] = triangle;
    return (mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]) / 3;
}

std::array<Vec3, 3> hatGradients(const Mesh& mesh, const Triangle& triangle) {
    const Vec3 area = areaVector(mesh, triangle);
    std::array<Vec3, 3> gradients;
    for (int corner = 0; corner < 3; ++corner) {
        const Vec3 opposite =
            mesh.vertices[triangle[(corner + 2) % 3]] - mesh.vertices[triangle[(corner + 1) % 3]];
        gradients[corner] = area.cross(opposite) / std::max(2 * area.squaredNorm(), 1e-30);
    }
    return gradients;
}

double surfaceAreaMm2(const Mesh& mesh) {
    return vertexAreasMm2(mesh).sum();
}

Vec3 surfaceCentre(const Mesh& mesh) {
    const Eigen::VectorXd areas = vertexAreasMm2(mesh);
    Vec3 sum = Vec3::Zero();
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        sum += areas[vertex] * mesh.vertices[vertex];
    return sum / areas.sum();
}

double meanEdgeMm(const Mesh& mesh) {
    double sum = 0;
    for (const Triangle& triangle : mesh.triangles)
        for (int corner = 0; corner < 3; ++corner)
            sum += (mesh.vertices[triangle[corner]] - mesh.vertices[triangle[(corner + 1) % 3]])
                       .norm();
    return sum / static_cast<double>(3 * mesh.triangleCount());
}

Eigen::VectorXd vertexAreasMm2(const Mesh& mesh) {
    Eigen::VectorXd areas = Eigen::VectorXd::Zero(mesh.vertexCount());
    for (const Triangle& triangle : mesh.triangles) {
        const double share = areaVector(mesh, triangle).norm() / 3;
        for (const int vertex : triangle)
            areas[vertex] += share;
    }
    return areas;
}

std::vector<Vec3> vertexNormals(const Mesh& mesh) {
    std::vector<Vec3> normals(mesh.vertices.size(), Vec3::Zero());
    for (const Triangle& triangle : mesh.triangles)
        for (const int vertex : triangle)
            normals[vertex] += areaVector(mesh, triangle);
    for (Vec3& normal : normals)
        normal.normalize();
    return normals;
}

Index nearestVertex(const Mesh& mesh, const Vec3& point) {
    const auto distance = [&](const Vec3& vertex) { return (vertex - point).squaredNorm(); };
    return std::ranges::min_element(mesh.vertices, {}, distance) - mesh.vertices.begin();
}

} // namespace atrialab
