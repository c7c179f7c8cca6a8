// scattering.py prints this beside the time that Kymatio takes for the transform alone.

#include "bspm/body_surface.h"
#include "bspm/classification.h"

#include <benchmark/benchmark.h>

namespace atrialab {
namespace {

void classifyVest(benchmark::State& state) {
    const VirtualHeart heart = simulateHeart({.seconds = 10, .edgeMm = 1.5});
    const Recording leads =
        simulateBodySurface(heart, {.signalToNoiseDb = 20, .ventricles = true}, 1).leads;
    const Classifiers models;
    while (state.KeepRunning())
        benchmark::DoNotOptimize(classifyRecording(leads, models));
}

BENCHMARK(classifyVest)->UseRealTime()->Iterations(5)->Unit(benchmark::kSecond);

} // namespace
} // namespace atrialab
