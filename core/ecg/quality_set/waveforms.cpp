#include "ecg/quality_set/waveforms.h"

#include "signal/filters.h"

namespace atrialab {
namespace {

Signal drawBasicWave(Random& random) {
    using Shape = double (*)(double turn);
    const Shape shape =
        random.pick(std::array<Shape, 4>{[](double turn) { return std::sin(2 * pi * turn); },
                                         [](double turn) { return 4 * std::abs(turn - 0.5) - 1; },
                                         [](double turn) { return turn < 0.5 ? 1.0 : -1.0; },
                                         [](double turn) { return 2 * turn - 1; }});
    const double turnsPerSample = random.logUniform(0.3, 15) / ecgRateHz;
    const double start = random.uniform();
    return Signal::NullaryExpr(ecgSampleCount, [&](Index sample) {
        return static_cast<float>(
            shape(std::fmod(start + turnsPerSample * static_cast<double>(sample), 1)));
    });
}

} // namespace

Frames drawWaveforms(Random& random) {
    const auto normal = [&] { return static_cast<float>(random.normal()); };
    const Index waveCount = random.below(4);
    const bool sharedByLeads = random.chance(0.5);
    Frames leads = Frames::Zero(ecgSampleCount, ecgLeadCount);
    for (Index count = 0; count < waveCount; ++count) {
        const Signal shared = drawBasicWave(random);
        for (auto lead : leads.colwise()) {
            const float height = 0.4F * normal();
            lead += height * (sharedByLeads ? shared : drawBasicWave(random));
        }
    }
    const double cutoffHz = random.logUniform(1, 150);
    const auto noiseMv = static_cast<float>(random.logUniform(waveCount > 0 ? 0.002 : 0.1, 0.6));
    for (auto lead : leads.colwise())
        lead += noiseMv * lowPass(Signal::NullaryExpr(ecgSampleCount, normal), ecgRateHz, cutoffHz);
    return random.chance(0.5) ? withDerivedLeads(independentLeads(leads)) : leads;
}

} // namespace atrialab
