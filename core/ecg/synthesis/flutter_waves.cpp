#include "ecg/synthesis/flutter_waves.h"

#include "ecg/beats/beats.h"

namespace atrialab {

Frames drawFlutterWaves(const EcgProfile& profile, Random& random) {
    // Largest in the inferior leads, and the other way up in V1, as in typical flutter.
    constexpr std::array<double, independentLeadCount> usualGains{0.1, 1,   -0.7, -0.3,
                                                                  0.1, 0.3, 0.35, 0.35};
    const Beats beats = beatsWithinRecord(profile.beats);
    double cycle = random.uniform(18, 24);
    if (const double interval = profile.rhythm.interval; profile.rhythm.variability < 0.04)
        cycle = std::clamp(interval / std::round(interval / cycle), 17.0, 26.0);
    const double start = beats.front().time + cycle * random.uniform();
    const double sizeMv = random.uniform(0.05, 0.11) * (random.chance(0.15) ? -1 : 1);
    Frames waves(ecgSampleCount, independentLeadCount);
    for (Index lead = 0; lead < independentLeadCount; ++lead) {
        const double gain = sizeMv * (usualGains.at(lead) + 0.12 * random.normal());
        const double lag = 0.3 * random.normal();
        for (Index sample = 0; sample < ecgSampleCount; ++sample) {
            const double angle = 2 * pi * (static_cast<double>(sample) - start) / cycle + lag;
            waves(sample, lead) = static_cast<float>(
                gain * (std::sin(angle) + 0.35 * std::sin(2 * angle) + 0.1 * std::sin(3 * angle)));
        }
    }
    return waves;
}

} // namespace atrialab
