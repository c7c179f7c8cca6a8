#include "mapping/drivers/driver_region.h"

#include "geometry/measures.h"
#include "geometry/topology.h"

namespace atrialab {

std::string regionOf(const Driver& driver, const Mesh& mesh) {
    const Vec3 offset = driver.position - surfaceCentre(mesh);
    const Vec3 along(offset.dot(mesh.axes.left), offset.dot(mesh.axes.back),
                     offset.dot(mesh.axes.head));
    constexpr std::array<std::array<const char*, 2>, 3> sides{
        {{"right", "left"}, {"anterior", "posterior"}, {"inferior", "superior"}}};
    const auto sideOn = [&](Index axis) { return sides[axis][along[axis] > 0 ? 1 : 0]; };
    if (driver.kind != DriverKind::Reentry) {
        Index axis = 0;
        along.cwiseAbs().maxCoeff(&axis);
        return fmt::format("{} wall", sideOn(axis));
    }
    const std::vector<std::vector<Edge>> openings = openingsOf(mesh);
    const auto lengthMm = [&](const std::vector<Edge>& rim) {
        double sum = 0;
        for (const auto& [from, to] : rim)
            sum += (mesh.vertices[from] - mesh.vertices[to]).norm();
        return sum;
    };
    if (openings.size() > 1 &&
        (centreOf(mesh, std::ranges::max(openings, {}, lengthMm)) - driver.position).norm() < 1)
        return "widest opening";
    return fmt::format("{} {} opening", sideOn(0), sideOn(2));
}

} // namespace atrialab
