#include "simulate/episode.h"

#include "base/statistics.h"
#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "simulate/anatomy.h"
#include "simulate/smooth_field.h"

#include <complex>

namespace atrialab {
namespace {

/// Tissue with gradients of conduction and refractoriness. `wavelengthScale` stretches its waves.
std::unique_ptr<Tissue> drawTissue(const Mesh& mesh, const AtrialCell& cell, double wavelengthScale,
                                   bool fibrotic, Random& random) {
    const std::vector<Vec3> fibres = generateFibres(mesh, random);
    const double anisotropy = random.uniform(1, 1.7); // Of velocity.
    const double speedSpread = random.uniform(0, 0.25);
    const double refractorySpread = random.uniform(0, fibrotic ? 0.25 : 0.15);
    const double fibrosisThreshold = random.uniform(0.3, 1);
    const SmoothField speed(60, random);
    const SmoothField refractory(random.uniform(40, 100), random);
    const SmoothField patches(30, random);
    const SmoothField strands(4, random);

    std::vector<Conduction> conduction;
    for (Index face = 0; face < mesh.triangleCount(); ++face) {
        const Vec3 centre = triangleCentre(mesh, mesh.triangles[face]);
        double diffusivity = cell.diffusivity * wavelengthScale * wavelengthScale *
                             std::exp(speedSpread * speed(centre));
        if (fibrotic && patches(centre) > fibrosisThreshold)
            diffusivity *= strands(centre) > 0.3 ? 0.01 : 0.6;
        conduction.push_back({fibres[face], diffusivity * anisotropy, diffusivity / anisotropy});
    }
    Eigen::VectorXf refractoriness(mesh.vertexCount());
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        refractoriness[vertex] =
            static_cast<float>(std::exp(refractorySpread * refractory(mesh.vertices[vertex])));
    return std::make_unique<Tissue>(mesh, cell.cell, conduction, refractoriness);
}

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

/// Whether a wavefront ends in open tissue. Phase here is the angle of the potential now against
/// the potential a moment later; around such a tip it turns once.
bool hasRotor(const Mesh& mesh, Tissue tissue) {
    constexpr float halfExcited = 0.4F;
    const Eigen::ArrayXf before = tissue.potential().array() - halfExcited;
    tissue.advance(8);
    const Eigen::ArrayXf after = tissue.potential().array() - halfExcited;
    return std::ranges::any_of(mesh.triangles, [&](const Triangle& triangle) {
        const Eigen::Array3f turns =
            Eigen::Vector3f(before(triangle)).cross(Eigen::Vector3f(after(triangle)));
        return (turns > 0).all() || (turns < 0).all();
    });
}

double drawCycleHz(Rhythm rhythm, Random& random) {
    switch (rhythm) {
    case Rhythm::Sinus:
        return random.uniform(55, 110) / 60;
    case Rhythm::Flutter:
        return random.uniform(3.5, 5.3);
    case Rhythm::Focal:
        return random.uniform(2.2, 6);
    default:
        return random.logUniform(4.4, 8.5);
    }
}

} // namespace

Episode::Episode(Mesh mesh, Rhythm rhythm, CellModel model, Random random)
    : mesh_(std::move(mesh)), rhythm_(rhythm), random_(random),
      cycleHz_(drawCycleHz(rhythm, random_)) {
    if (paced())
        startPacing(drawAtrialCell(model, random_));
    else
        startReentry(model);
    nextBeatMs_ -= nowMs_;
    nowMs_ = 0;
}

void Episode::startPacing(const AtrialCell& cell) {
    const bool sinus = rhythm_ == Rhythm::Sinus;
    const double wavelengthScale = sinus ? random_.uniform(1.5, 2) : random_.uniform(0.8, 1.5);
    tissue_ = drawTissue(mesh_, cell, wavelengthScale, false, random_);
    // The sinus wave enters over Bachmann's bundle: high, in front and to the right.
    const Vec3 entry = 30 * (Vec3(-0.5, -0.7, 0.6) + 0.2 * randomDirection(random_));
    const auto site = sinus ? nearestVertex(mesh_, surfaceCentre(mesh_) + entry)
                            : random_.below(mesh_.vertexCount());
    const Eigen::VectorXd distances = Geodesics(mesh_).distancesMm({static_cast<int>(site)});
    for (int vertex = 0; vertex < distances.size(); ++vertex)
        if (distances[vertex] < 4.5 * wavelengthScale)
            focus_.push_back(vertex);

    // Every beat must be conducted, so the tissue runs fast enough to recover between two.
    constexpr double recoveredMs = 330;
    tempo_ = std::max(1.0, recoveredMs * cycleHz_ / 1000);
    beatJitter_ = random_.uniform(0, sinus ? 0.04 : 0.02);
    for (auto ms = std::lround(random_.uniform(3, 4) * 1000 / cycleHz_); ms > 0; --ms)
        advance(1);
}

void Episode::startReentry(CellModel model) {
    constexpr int attempts = 10;
    const bool flutter = rhythm_ == Rhythm::Flutter;
    double wavelengthScale = flutter ? random_.uniform(1.2, 1.6) : random_.logUniform(0.7, 1.35);
    for (int attempt = 0; attempt < attempts; ++attempt) {
        tissue_ = drawTissue(mesh_, drawAtrialCell(model, random_), wavelengthScale,
                             rhythm_ == Rhythm::AfFibrosis, random_);
        induce();
        tissue_->advance(800);
        const auto cycleMs = measureCycleMs();
        // Waves that have all anchored to veins are no longer the rhythm that was asked for.
        if (cycleMs && (rhythm_ != Rhythm::AfRotors || hasRotor(mesh_, *tissue_))) {
            tempo_ = *cycleMs * cycleHz_ / 1000;
            return;
        }
        wavelengthScale = std::max(0.7, 0.88 * wavelengthScale);
    }
    throw Error("{} did not last in {} attempts on this anatomy; try another seed or a larger "
                "chamber",
                nameOf(rhythm_), attempts);
}

void Episode::induce() {
    std::vector<Vec3> openings = openingCentres(mesh_);
    const Vec3 centre = surfaceCentre(mesh_);
    for (Vec3& opening : openings)
        opening = (opening - centre).normalized();

    std::vector<Vec3> cores;
    if (rhythm_ != Rhythm::Flutter)
        cores = drawCores(2 * (1 + random_.below(3)), openings, random_);
    else if (openings.size() >= 2) // Around the valve, and back around a vein.
        cores = {openings[0], openings[1 + random_.below(std::ssize(openings) - 1)]};
    else
        cores = drawCores(2, {}, random_);
    if (random_.chance(0.5))
        std::ranges::reverse(cores);
    tissue_->setCyclePhases(sharesAroundCores(mesh_, cores, random_.uniform()));
}

std::optional<double> Episode::measureCycleMs() {
    constexpr int lookMs = 4;
    std::vector<std::vector<int>> activationsMs(mesh_.vertices.size());
    std::vector<bool> excited(mesh_.vertices.size(), true);
    for (int ms = 0; ms < 1000 && !quiet(); ms += lookMs) {
        tissue_->advance(lookMs);
        for (Index vertex = 0; vertex < mesh_.vertexCount(); ++vertex) {
            const bool now = tissue_->potential()[vertex] > (excited[vertex] ? 0.25F : 0.45F);
            if (now && !excited[vertex])
                activationsMs[vertex].push_back(ms);
            excited[vertex] = now;
        }
    }
    std::vector<double> cyclesMs;
    for (const auto& times : activationsMs)
        if (times.size() >= 2)
            cyclesMs.push_back((times.back() - times.front()) / (std::ssize(times) - 1.0));
    if (quiet() || 4 * cyclesMs.size() < 3 * activationsMs.size())
        return std::nullopt;
    return median(cyclesMs);
}

void Episode::advance(double durationMs) {
    if (paced() && nowMs_ >= nextBeatMs_) {
        tissue_->excite(focus_);
        nextBeatMs_ += 1000 / cycleHz_ * (1 + beatJitter_ * random_.normal());
    } else if (!paced() && quiet()) {
        reinductionsS_.push_back(nowMs_ / 1000);
        induce();
    }
    tissue_->advance(tempo_ * durationMs);
    nowMs_ += durationMs;
}

} // namespace atrialab
