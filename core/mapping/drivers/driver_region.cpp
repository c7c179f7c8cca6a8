#include "mapping/drivers/driver_region.h"

#include "geometry/measures.h"
#include "geometry/topology.h"
#include "study/study.h"

namespace atrialab {
namespace {

constexpr const char* widestOpening = "widest opening";

std::string sideOf(const Driver& driver, const Mesh& mesh) {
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
        (centreOf(mesh, std::ranges::max(openings, {}, lengthMm)) - driver.position).norm() <
            driver.radiusMm / 2)
        return widestOpening;
    return fmt::format("{} {} opening", sideOn(0), sideOn(2));
}

} // namespace

std::string regionOf(const Driver& driver, const Mesh& mesh, const Regions& regions) {
    std::string side = sideOf(driver, mesh);
    if (side == widestOpening) // Its rim belongs to several walls.
        return findNamed(regions, "LAA") != nullptr ? "mitral valve" : side;
    const auto vertex = static_cast<int>(nearestVertex(mesh, driver.position));
    for (const bool anatomical : {true, false})
        for (const Region& region : regions)
            if (region.anatomical == anatomical &&
                std::ranges::binary_search(region.vertices, vertex))
                return region.name;
    return side;
}

} // namespace atrialab
