#include "support/planar_wave.h"

#include <benchmark/benchmark.h>
#include <hwy/targets.h>

// tissue.py runs the same sheet, models and step in Finitewave.

namespace atrialab {
namespace {

constexpr double sheetSpacingMm = 0.25;
constexpr double sheetStepMs = 0.01;

Conduction isotropic(double diffusivity) {
    return {Vec3::UnitX(), diffusivity, diffusivity};
}

void timeLoop(benchmark::State& state, const Cell& cell, double diffusivity) {
    const Mesh mesh = sheet(256, 256, sheetSpacingMm);
    const bool scalar = state.range(0) == 0;
    hwy::SetSupportedTargetsForTest(scalar ? HWY_STATIC_TARGET : 0);
    Tissue tissue = excitedAtOneEnd(mesh, cell, isotropic(diffusivity), 3);
    tissue.limitStep(sheetStepMs);
    constexpr int steps = 50;
    while (state.KeepRunning())
        tissue.advance(steps * sheetStepMs);
    state.SetItemsProcessed(state.iterations() * steps * mesh.vertexCount());
    hwy::SetSupportedTargetsForTest(0);
}

void planarWave(benchmark::State& state, const Cell& cell, double diffusivity) {
    while (state.KeepRunning()) {
        const PlanarWave wave =
            measurePlanarWave(cell, isotropic(diffusivity), sheetSpacingMm, sheetStepMs);
        state.counters["velocity"] = wave.velocity;
        state.counters["duration"] = wave.durationMs;
    }
}

void scalarAndVector(benchmark::internal::Benchmark* cases) {
    cases->Arg(0)->Arg(1)->UseRealTime()->MinTime(1);
}

BENCHMARK_CAPTURE(timeLoop, AlievPanfilov, AlievPanfilov{}, 1)->Apply(scalarAndVector);
BENCHMARK_CAPTURE(timeLoop, Courtemanche, Courtemanche{}, 0.154)->Apply(scalarAndVector);
BENCHMARK_CAPTURE(planarWave, AlievPanfilov, AlievPanfilov{}, 1)->Iterations(1);
BENCHMARK_CAPTURE(planarWave, MitchellSchaeffer, MitchellSchaeffer{}, 0.1)->Iterations(1);
BENCHMARK_CAPTURE(planarWave, FentonKarma, finitewaveFentonKarma, 0.1)->Iterations(1);
BENCHMARK_CAPTURE(planarWave, Courtemanche, Courtemanche{}, 0.154)->Iterations(1);

} // namespace
} // namespace atrialab
