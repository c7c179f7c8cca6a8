#include "mapping/regions/left_atrium.h"

#include "base/error.h"
#include "geometry/geodesics.h"
#include "mapping/regions/outlets.h"

#include <Eigen/Dense>

#include <span>

namespace atrialab {
namespace {

// Places in `atrialRegionNames`.
constexpr int appendageRole = 4;
constexpr int valveRole = 5;
constexpr int roleCount = 6;
constexpr int accessoryVein = 12;

/// From a usual atrium's centre to each landmark and wall, with x to the left, y back and z up.
Vec3 usualDirection(int region) {
    static const std::array<Vec3, 12> directions{{{0.70, 0.28, 0.65},
                                                  {0.74, 0.66, 0.02},
                                                  {-0.84, 0.08, 0.52},
                                                  {-0.82, 0.50, -0.22},
                                                  {0.76, -0.52, 0.38},
                                                  {0.48, -0.45, -0.72},
                                                  {-0.05, -0.05, 1},
                                                  {0, 0.8, 0.55},
                                                  {0, 0.62, -0.78},
                                                  {-0.1, -0.95, 0.2},
                                                  {-0.72, -0.4, -0.55},
                                                  {1, 0.12, -0.25}}};
    return directions.at(region).normalized();
}

/// Which outlet is which landmark, or -1.
struct Naming {
    std::array<int, roleCount> outlets{};
    Eigen::Matrix3d turn = Eigen::Matrix3d::Identity(); ///< From the usual atrium to this one.
    double misfitDegrees = 0;
    double cost = std::numeric_limits<double>::infinity(); ///< In squared radians.
};

/// What speaks against a naming, apart from where its outlets lie.
double oddnessOf(const Naming& naming, const std::vector<Outlet>& outlets) {
    const bool veinsAreOpen = outlets.size() > 2 && outlets[2].widthMm > 0;
    double cost = 0;
    for (int role = 0; role < roleCount; ++role) {
        const int outlet = naming.outlets[role];
        if (outlet < 0)
            cost += role != valveRole ? 0.45 : 0;
        else if (role == valveRole)
            cost += outlet > 0 ? 0.4 : 0;
        else if (role != appendageRole && veinsAreOpen && outlets[outlet].widthMm == 0)
            cost += 0.5;
    }
    for (int outlet = 0; outlet < std::ssize(outlets); ++outlet)
        if (std::ranges::count(naming.outlets, outlet) == 0)
            cost += outlets[outlet].widthMm > 0 ? 0.02 * outlets[outlet].widthMm
                                                : std::min(0.3, 0.008 * outlets[outlet].lengthMm);
    return cost;
}

/// The best turn (Kabsch 1976). A mirrored one costs extra, as a scan's axes seldom are.
Naming fittedNaming(Naming naming, const std::vector<Outlet>& outlets) {
    Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
    double count = 0;
    for (int role = 0; role < roleCount; ++role) {
        if (naming.outlets[role] >= 0) {
            products += outlets[naming.outlets[role]].direction * usualDirection(role).transpose();
            ++count;
        }
    }
    const Eigen::JacobiSVD<Eigen::Matrix3d> parts(products,
                                                  Eigen::ComputeFullU | Eigen::ComputeFullV);
    const double oddness = oddnessOf(naming, outlets);
    for (const double sign : {1, -1}) {
        const Eigen::Matrix3d turn =
            parts.matrixU() * Vec3(1, 1, sign).asDiagonal() * parts.matrixV().transpose();
        const double misfit = std::max(0.0, 2 * count - 2 * (turn.transpose() * products).trace());
        if (const double cost = misfit + oddness + (turn.determinant() < 0 ? 0.3 : 0);
            cost < naming.cost)
            naming = {naming.outlets, turn, std::sqrt(misfit / count) * 180 / pi, cost};
    }
    return naming;
}

/// At most one vein or the appendage may be missing, and then not the valve as well.
void tryNamings(Naming naming, int role, const std::vector<Outlet>& outlets,
                std::vector<Naming>& all) {
    const auto chosen = std::span(naming.outlets).first(role);
    if (std::ranges::count(chosen, -1) > 1)
        return;
    if (role == roleCount)
        return all.push_back(fittedNaming(naming, outlets));
    for (int outlet = -1; outlet < std::min<Index>(std::ssize(outlets), 8); ++outlet) {
        if (outlet >= 0 && (std::ranges::count(chosen, outlet) > 0 ||
                            (role == valveRole && outlets[outlet].widthMm == 0)))
            continue;
        naming.outlets[role] = outlet;
        tryNamings(naming, role + 1, outlets, all);
    }
}

std::vector<int> wallLabels(const Mesh& wall, const ChamberShape& shape, const Naming& naming) {
    std::vector<int> labels(wall.vertices.size(), roleCount);
    for (std::size_t vertex = 0; vertex < labels.size(); ++vertex) {
        const Vec3 direction =
            naming.turn.transpose() * (wall.vertices[vertex] - shape.centre).normalized();
        for (int part = roleCount; part < accessoryVein; ++part)
            if (direction.dot(usualDirection(part)) > direction.dot(usualDirection(labels[vertex])))
                labels[vertex] = part;
        if (naming.outlets[valveRole] < 0 &&
            direction.dot(usualDirection(valveRole)) > std::cos(pi / 6))
            labels[vertex] = valveRole;
    }
    return labels;
}

/// A sleeve reaches down to the body. A vein that was cut off flush keeps a collar.
void labelSleeves(std::vector<int>& labels, const Mesh& wall, const ChamberShape& shape,
                  const Naming& naming) {
    constexpr double collarMm = 4;
    const Geodesics geodesics(wall);
    Eigen::VectorXd nearestMm =
        Eigen::VectorXd::Constant(wall.vertexCount(), std::numeric_limits<double>::infinity());
    for (int index = 0; index < std::ssize(shape.outlets); ++index) {
        const Outlet& outlet = shape.outlets[index];
        const auto role =
            static_cast<int>(std::ranges::find(naming.outlets, index) - naming.outlets.begin());
        if (role == valveRole || (role == roleCount && outlet.widthMm == 0))
            continue;
        const Eigen::VectorXd fromEndMm = geodesics.distancesMm(outlet.end);
        for (Index vertex = 0; vertex < wall.vertexCount(); ++vertex) {
            // A side branch is far from the end, but just as far from the body.
            const double pastRootMm =
                fromEndMm[vertex] - outlet.lengthMm - shape.beyondBodyMm[vertex];
            const bool onSleeve = shape.beyondBodyMm[vertex] > 0 && pastRootMm < collarMm;
            if ((onSleeve || fromEndMm[vertex] <= collarMm) && pastRootMm < nearestMm[vertex]) {
                nearestMm[vertex] = pastRootMm;
                labels[vertex] = role < roleCount ? role : accessoryVein;
            }
        }
    }
}

std::vector<std::string> doubtsAbout(const std::vector<Naming>& namings) {
    const Naming& best = namings.front();
    std::vector<std::string> doubts;
    std::vector<std::string> open;
    for (int role = 0; role < valveRole; ++role) {
        if (best.outlets[role] < 0)
            doubts.push_back(fmt::format(
                "No {} was found; it may share a trunk with its neighbour, or be cut away.",
                atrialRegionNames()[role]));
        if (std::ranges::any_of(namings, [&](const Naming& other) {
                return other.cost < best.cost + 0.12 && other.outlets[role] != best.outlets[role];
            }))
            open.push_back(atrialRegionNames()[role]);
    }
    if (!open.empty())
        doubts.push_back(fmt::format("Another naming of {} fits almost as well; check these first.",
                                     fmt::join(open, ", ")));
    if (best.outlets[valveRole] < 0)
        doubts.emplace_back(
            "The mesh has no mitral opening, so the valve was put where it usually lies.");
    if (best.turn.determinant() < 0)
        doubts.emplace_back("The atrium is the mirror image of a usual one; left is taken to "
                            "be the appendage's side.");
    return doubts;
}

} // namespace

const std::vector<std::string>& atrialRegionNames() {
    static const std::vector<std::string> names{
        "LSPV",         "LIPV",         "RSPV",           "RIPV",          "LAA",
        "mitral valve", "roof",         "posterior wall", "inferior wall", "anterior wall",
        "septum",       "lateral wall", "accessory vein"};
    return names;
}

AtrialRegions findAtrialRegions(const Mesh& wall) {
    const ChamberShape shape = findOutlets(wall);
    std::vector<Naming> namings;
    tryNamings({}, 0, shape.outlets, namings);
    std::ranges::stable_sort(namings, {}, &Naming::cost);
    if (namings.empty() || namings.front().misfitDegrees > 25)
        throw Error("the mesh '{}' is not shaped like a left atrium: it has {} openings and "
                    "sleeves, which {} four veins and an appendage; draw its regions instead",
                    wall.name, shape.outlets.size(),
                    namings.empty() ? "are too few for" : "do not lie like");
    std::vector<int> labels = wallLabels(wall, shape, namings.front());
    labelSleeves(labels, wall, shape, namings.front());
    AtrialRegions found{.warnings = doubtsAbout(namings)};
    for (const std::string& name : atrialRegionNames())
        found.regions.push_back({name, {}, true});
    for (int vertex = 0; vertex < wall.vertexCount(); ++vertex)
        found.regions[labels[vertex]].vertices.push_back(vertex);
    std::erase_if(found.regions, [](const Region& region) { return region.vertices.empty(); });
    return found;
}

Regions plainAtrialRegions(const Mesh& wall) {
    try {
        AtrialRegions found = findAtrialRegions(wall);
        return found.warnings.empty() ? std::move(found.regions) : Regions();
    } catch (const Error&) {
        return {};
    }
}

} // namespace atrialab
