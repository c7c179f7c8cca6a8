#include "simulate/reentry.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "simulate/activation_watch.h"
#include "simulate/anatomy.h"
#include "simulate/smooth_field.h"

#include <complex>

namespace atrialab {
namespace {

/// Directions of `count` rotor cores that keep away from each other and from the openings.
std::vector<Vec3> drawCores(Index count, std::vector<Vec3> taken, Random& random) {
    std::vector<Vec3> cores;
    for (double closest = 0.5; std::ssize(cores) < count; closest += 0.002) {
        const Vec3 core = randomDirection(random);
        if (std::ranges::all_of(taken,
                                [&](const Vec3& other) { return other.dot(core) < closest; })) {
            cores.push_back(core);
            taken.push_back(core);
        }
    }
    return cores;
}

/// Shares of a cycle that turn once around each core, in alternating senses. The cores are
/// directions from the chamber's centre; stereographic projection makes them zeros and poles of
/// a complex function, whose angle this is.
Eigen::VectorXd sharesAroundCores(const Mesh& mesh, const std::vector<Vec3>& cores, double shift) {
    const auto flatten = [](const Vec3& direction) {
        return std::complex(direction.x(), direction.y()) / (1.000001 - direction.z());
    };
    const Vec3 centre = surfaceCentre(mesh);
    Eigen::VectorXd turns = Eigen::VectorXd::Constant(mesh.vertexCount(), shift);
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex) {
        const auto place = flatten((mesh.vertices[vertex] - centre).normalized());
        for (std::size_t core = 0; core < cores.size(); ++core)
            turns[vertex] +=
                (core % 2 == 0 ? 1 : -1) * std::arg(place - flatten(cores[core])) / (2 * pi);
    }
    return turns.array() - turns.array().floor();
}

} // namespace

void induceReentry(Tissue& tissue, const Mesh& mesh, Circuit circuit, Random& random) {
    std::vector<Vec3> openings = openingCentres(mesh);
    const Vec3 centre = surfaceCentre(mesh);
    for (Vec3& opening : openings)
        opening = (opening - centre).normalized();

    std::vector<Vec3> cores;
    if (circuit == Circuit::Rotors)
        cores = drawCores(2 * (1 + random.below(3)), openings, random);
    else if (openings.size() >= 2) // Around the valve, and back around a vein.
        cores = {openings[0], openings[1 + random.below(std::ssize(openings) - 1)]};
    else
        cores = drawCores(2, {}, random);
    if (random.chance(0.5))
        std::ranges::reverse(cores);
    tissue.setCyclePhases(sharesAroundCores(mesh, cores, random.uniform()));
}

void induceRotorAt(Tissue& tissue, const Mesh& mesh, const Vec3& core, Random& random) {
    const Vec3 centre = surfaceCentre(mesh);
    const std::vector<Vec3> openings = openingCentres(mesh);
    std::vector<Vec3> cores{(core - centre).normalized(),
                            (openings.empty() ? centre - core : openings[0] - centre).normalized()};
    if (random.chance(0.5))
        std::ranges::reverse(cores);
    tissue.setCyclePhases(sharesAroundCores(mesh, cores, random.uniform()));
}

std::vector<Vec3> findWaveTips(const Mesh& mesh, Tissue tissue) {
    constexpr float halfExcited = 0.4F;
    const Eigen::ArrayXf before = tissue.potential().array() - halfExcited;
    tissue.advance(8);
    const Eigen::ArrayXf after = tissue.potential().array() - halfExcited;
    std::vector<Vec3> tips;
    for (const Triangle& triangle : mesh.triangles) {
        const Eigen::Array3f turns =
            Eigen::Vector3f(before(triangle)).cross(Eigen::Vector3f(after(triangle)));
        if ((turns > 0).all() || (turns < 0).all())
            tips.push_back(triangleCentre(mesh, triangle));
    }
    return tips;
}

bool isQuiet(const Tissue& tissue) {
    return tissue.potential().maxCoeff() < 0.1F;
}

std::optional<double> measureCycleMs(Tissue& tissue) {
    constexpr int lookMs = 4;
    ActivationWatch watch;
    for (int ms = 0; ms < 1000 && !isQuiet(tissue); ms += lookMs) {
        tissue.advance(lookMs);
        watch.see(tissue.potential(), ms);
    }
    const auto& activationsMs = watch.timesMs();
    std::vector<double> cyclesMs;
    for (const auto& times : activationsMs)
        if (times.size() >= 2)
            cyclesMs.push_back(
                lookMs * (std::ceil(times.back() / lookMs) - std::ceil(times.front() / lookMs)) /
                static_cast<double>(times.size() - 1));
    if (isQuiet(tissue) || 4 * cyclesMs.size() < 3 * activationsMs.size())
        return std::nullopt;
    return median(cyclesMs);
}

} // namespace atrialab
