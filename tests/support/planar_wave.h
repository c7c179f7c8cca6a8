#pragma once

#include "geometry/measures.h"
#include "simulate/tissue.h"
#include "support/samples.h"

namespace atrialab {

/// Uniform tissue on a mesh, excited where x is under `excitedMm`.
inline Tissue excitedAtOneEnd(const Mesh& mesh, const Cell& cell, const Conduction& conduction,
                              double excitedMm) {
    Tissue tissue(mesh, cell, std::vector(mesh.triangles.size(), conduction),
                  Eigen::VectorXf::Ones(mesh.vertexCount()));
    std::vector<int> end;
    for (int vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        if (mesh.vertices[vertex].x() < excitedMm)
            end.push_back(vertex);
    tissue.excite(end);
    return tissue;
}

/// The Fenton-Karma parameters that Finitewave has by default.
inline constexpr FentonKarma finitewaveFentonKarma{10,     18.2F, 18.2F, 1020, 80,
                                                   0.172F, 12.5F, 130,   127};

struct PlanarWave {
    double velocity = 0;   ///< Between 12 and 24 mm, in mm/ms.
    double durationMs = 0; ///< Above a potential of 0.1, at 12 mm.
};

/// On a strip of 30 mm. A wave that does not arrive and end within a second gives NaN.
inline PlanarWave measurePlanarWave(const Cell& cell, const Conduction& conduction,
                                    double spacingMm, double stepMs) {
    const Mesh strip = sheet(static_cast<int>(std::lround(30 / spacingMm)) + 1, 3, spacingMm);
    Tissue tissue = excitedAtOneEnd(strip, cell, conduction, 3);
    tissue.limitStep(stepMs);
    const Index near = nearestVertex(strip, {12, spacingMm, 0});
    const Index far = nearestVertex(strip, {24, spacingMm, 0});
    Eigen::Array3d timesMs = Eigen::Array3d::Constant(notMeasured); // Near, far, and recovered.
    Index excitedSteps = 0;
    for (int step = 0; step * stepMs < 1000 && timesMs.hasNaN(); ++step) {
        tissue.advance(stepMs);
        const auto u = tissue.potential();
        excitedSteps += u[near] > 0.1F ? 1 : 0;
        const Eigen::Array<bool, 3, 1> reached{u[near] > 0.5F, u[far] > 0.5F,
                                               excitedSteps > 0 && u[near] <= 0.1F};
        timesMs = (reached && timesMs.isNaN()).select(step * stepMs, timesMs);
    }
    return {12 / (timesMs[1] - timesMs[0]),
            std::isnan(timesMs[2]) ? notMeasured : static_cast<double>(excitedSteps) * stepMs};
}

} // namespace atrialab
