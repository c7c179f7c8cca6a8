#include "mapping/drivers/wave_passages.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "geometry/measures.h"

#include <complex>

namespace atrialab {
namespace {

/// NaN unless the map is supported at all three corners.
double phaseOfTriangle(const SurfaceMap& map, const Triangle& triangle, Index frame) {
    std::complex<float> sum;
    for (const int corner : triangle) {
        const float phase = map.phase(frame, corner);
        if (!std::isfinite(phase) || !(map.supportAt(frame, corner) >= minimumSupport))
            return notMeasured;
        sum += std::polar(1.0F, phase);
    }
    return std::arg(sum);
}

WavePassages passagesOver(const SurfaceMap& map, const Triangle& triangle) {
    const std::array<Vec3, 3> gradients = hatGradients(map.mesh, triangle);
    WavePassages passages;
    std::vector<double> intervalsMs;
    double before = notMeasured;
    double lastS = notMeasured;
    bool recovered = true; // A phase that wavers about zero is one wave.
    for (Index frame = 0; frame < map.frameCount(); ++frame) {
        const double phase = phaseOfTriangle(map, triangle, frame);
        lastS = std::isnan(phase) ? notMeasured : lastS;
        recovered = recovered || !(std::abs(phase) < pi / 2);
        if (recovered && before < 0 && phase >= 0 && phase - before < pi) {
            Vec3 direction = Vec3::Zero(); // Phase is ahead where the wave has been.
            for (int corner = 0; corner < 3; ++corner)
                direction -= gradients[corner] *
                             std::remainder(map.phase(frame, triangle[corner]) - phase, 2 * pi);
            if (direction.allFinite())
                passages.waves.push_back({frame, direction.normalized().cast<float>()});
            const double timeS =
                map.timeline.timeS(frame) - phase / (phase - before) / map.timeline.rateHz;
            intervalsMs.push_back(1000 * (timeS - lastS));
            lastS = timeS;
            recovered = false;
        }
        before = phase;
    }
    passages.cycleMs = median(intervalsMs);
    return passages;
}

} // namespace

std::span<const Passage> WavePassages::during(Span frames) const {
    return {std::ranges::lower_bound(waves, frames.first, {}, &Passage::frame),
            std::ranges::lower_bound(waves, frames.end, {}, &Passage::frame)};
}

std::vector<WavePassages> wavePassagesOf(const SurfaceMap& map) {
    std::vector<WavePassages> passages(map.mesh.triangleCount());
    parallelFor(map.mesh.triangleCount(),
                [&](Index face) { passages[face] = passagesOver(map, map.mesh.triangles[face]); });
    return passages;
}

} // namespace atrialab
