#include "mapping/methods/reconstruction_input.h"

namespace atrialab {

ReconstructionInput::ReconstructionInput(Mesh graphMesh, NodeSpace nodeSpace, Observations measured)
    : graph(std::move(graphMesh)), space(std::move(nodeSpace)), observations(std::move(measured)) {
    constexpr Index windowCount = 5;
    const Index length = std::min(observations.frameCount,
                                  std::lround(std::max(48.0, 1 / observations.cyclesPerFrame)));
    const Visits visits = observations.all();
    std::vector<Frames> values;
    std::vector<Frames> phasors;
    for (Index window = 0; window < windowCount; ++window) {
        // Around a measurement, as a recording may be mostly blank.
        const Span around = visits[(2 * window + 1) * visits.size() / (2 * windowCount)]->frames();
        const Index middle = around.first + (2 * window + 1) * around.size() / (2 * windowCount);
        const Span frames{middle - length / 2, middle + length / 2 + 1};
        values.push_back(valuesIn(visits, frames, observations.nodeCount));
        const Frames real = phasorsIn(visits, frames, observations.nodeCount)[0];
        const Eigen::ArrayXXf power = real.array().isNaN().select(0, real.array().square());
        const auto count = static_cast<float>(real.array().isFinite().count());
        phasors.emplace_back(real * std::sqrt(count / (power.sum() + 1e-9F)));
    }
    valueCovariance = fitCovariance(space, values);
    phasorCovariance = fitCovariance(space, phasors);
}

} // namespace atrialab
