#include "bspm/features/windows.h"
#include "io/files.h"

#include <benchmark/benchmark.h>

// scattering.py gives the same signals to Kymatio, and compares the coefficients.

namespace atrialab {
namespace {

void scatterLeads(benchmark::State& state) {
    const char* folder = std::getenv("SCATTERING_FOLDER");
    if (folder == nullptr)
        return state.SkipWithError("run packaging/benchmark.sh scattering");
    const std::string bytes = readBytes(Path(folder) / "signals");
    Frames signals(windowSamples, bytes.size() / sizeof(float) / windowSamples);
    bytes.copy(reinterpret_cast<char*>(signals.data()), signals.size() * sizeof(float));
    const Scattering scattering(windowSamples, static_cast<int>(state.range(0)),
                                static_cast<int>(state.range(1)));
    std::vector<Frames> coefficients = scattering(signals);
    while (state.KeepRunning())
        coefficients = scattering(signals);
    std::string result;
    for (const Frames& own : coefficients)
        result.append(reinterpret_cast<const char*>(own.data()), own.size() * sizeof(float));
    writeText(Path(folder) / fmt::format("{}-{}", state.range(0), state.range(1)), result);
}

BENCHMARK(scatterLeads)
    ->Args({8, 2})
    ->Args({6, 8})
    ->UseRealTime()
    ->MinTime(0.3)
    ->Unit(benchmark::kSecond);

} // namespace
} // namespace atrialab
