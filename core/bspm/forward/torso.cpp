#include "bspm/forward/torso.h"

#include "base/error.h"
#include "simulate/smooth_field.h"

namespace atrialab {
namespace {

constexpr int ringVertices = 32;
constexpr int vestColumns = 16;
constexpr std::array vestRings{13, 11, 9, 7};

/// A cross-section, as shares of the trunk's height, width and depth.
struct Section {
    double height;
    double width;
    double depth;
    double waist; ///< How much it follows the waist's girth.
};

constexpr std::array<Section, 22> trunkSections{
    {{0, 0.4, 0.4, 1},        {0, 0.78, 0.78, 1},     {0.04, 0.92, 0.92, 1},
     {0.12, 0.9, 0.91, 1},    {0.2, 0.87, 0.9, 1},    {0.27, 0.86, 0.9, 1},
     {0.34, 0.87, 0.92, 0.9}, {0.4, 0.89, 0.94, 0.7}, {0.46, 0.92, 0.97, 0.5},
     {0.52, 0.95, 0.99, 0.3}, {0.575, 0.97, 1, 0.1},  {0.63, 0.99, 1, 0},
     {0.685, 1.01, 0.99, 0},  {0.74, 1.05, 0.95, 0},  {0.79, 1.11, 0.88, 0},
     {0.84, 1.15, 0.78, 0},   {0.88, 1.09, 0.68, 0},  {0.91, 0.88, 0.59, 0},
     {0.935, 0.58, 0.52, 0},  {0.96, 0.37, 0.47, 0},  {1, 0.32, 0.45, 0},
     {1.02, 0.22, 0.3, 0}}};

/// Joins the rings, and closes both ends.
void stitchRings(Mesh& skin) {
    const auto bottom = static_cast<int>(skin.vertexCount());
    const int lastRing = bottom - ringVertices;
    skin.vertices.emplace_back(0, 0, skin.vertices.front().z());
    skin.vertices.emplace_back(0, 0, skin.vertices[lastRing].z());
    for (int step = 0; step < ringVertices; ++step) {
        const int next = (step + 1) % ringVertices;
        skin.triangles.push_back({bottom, next, step});
        skin.triangles.push_back({bottom + 1, lastRing + step, lastRing + next});
        for (int ring = 0; ring < lastRing; ring += ringVertices) {
            const int above = ring + ringVertices;
            skin.triangles.push_back({ring + step, ring + next, above + next});
            skin.triangles.push_back({ring + step, above + next, above + step});
        }
    }
}

} // namespace

Torso generateTorso(int number) {
    Random random(number, 20);
    const Vec3 sizeMm{random.uniform(145, 185), random.uniform(102, 135), random.uniform(500, 600)};
    const double girth = random.uniform(-0.08, 0.2);
    const double squareness = random.uniform(2.2, 3);

    Torso torso{{.name = fmt::format("Torso {}", number)}};
    for (const Section& section : trunkSections) {
        for (int step = 0; step < ringVertices; ++step) {
            const double angle = pi + 2 * pi * step / ringVertices;
            const double radius = (1 + girth * section.waist) *
                                  std::pow(std::pow(std::abs(std::cos(angle)), squareness) +
                                               std::pow(std::abs(std::sin(angle)), squareness),
                                           -1 / squareness);
            torso.skin.vertices.emplace_back(sizeMm.cwiseProduct(
                Vec3(radius * section.width * std::cos(angle),
                     radius * section.depth * std::sin(angle), section.height)));
        }
    }
    stitchRings(torso.skin);
    for (const int ring : vestRings)
        for (int column = 0; column < vestColumns; ++column)
            torso.electrodes.push_back(ring * ringVertices + column * ringVertices / vestColumns);

    torso.heart = Eigen::Translation3d(Vec3{random.uniform(-5, 25), random.uniform(-12, 12),
                                            sizeMm.z() * random.uniform(0.56, 0.66)});
    const Vec3 axis = randomDirection(random);
    torso.heart.rotate(Eigen::AngleAxisd(random.uniform(0.1, 0.45), axis));
    return torso;
}

std::vector<std::string> vestLeadNames() {
    std::vector<std::string> names;
    for (const char row : {'A', 'B', 'C', 'D'})
        for (int column = 1; column <= vestColumns; ++column)
            names.push_back(fmt::format("vest {}{}", row, column));
    return names;
}

} // namespace atrialab
