#include "io/inspection.h"
#include "io/text/text_stream.h"

#include <benchmark/benchmark.h>

namespace atrialab {
namespace {

/// "VmRSS" for the memory that this process holds now, or "VmHWM" for the most that it has held.
double residentBytes(std::string_view field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);)
        if (line.starts_with(field))
            return 1024 * leadingNumber(splitAt(line, ':').second).value_or(0);
    return 0;
}

/// Reads the file in ATRIALAB_BENCHMARK_FILE once, so that the peak of memory is this reading's.
void readSignals(benchmark::State& state) {
    const char* path = std::getenv("ATRIALAB_BENCHMARK_FILE");
    if (path == nullptr)
        return state.SkipWithError("ATRIALAB_BENCHMARK_FILE is not set");
    const double before = residentBytes("VmRSS");
    Study study;
    while (state.KeepRunning())
        study = readAnything(path);
    state.counters["peak_bytes"] = residentBytes("VmHWM") - before;
    for (const Channel& channel : study.recordings.at(0).channels) {
        state.counters["decoded_bytes"] +=
            static_cast<double>(channel.samples.size() * sizeof(float));
        state.counters["absolute_sum"] += channel.samples.cast<double>().cwiseAbs().sum();
    }
}
BENCHMARK(readSignals)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace atrialab
