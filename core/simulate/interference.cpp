#include "simulate/interference.h"

#include "signal/filters.h"
#include "simulate/ventricles.h"

namespace atrialab {
namespace {

/// Adds what reaches all electrodes alike, each with its own coupling.
void addCommon(Recording& recording, const Signal& common, double heightMv, Random& random) {
    for (Channel& channel : recording.channels) {
        // It all but cancels in a bipole.
        const double share = channel.type == SignalType::Bipolar ? 0.05 : 1;
        if (channel.type != SignalType::Potential)
            channel.samples +=
                static_cast<float>(share * heightMv * random.uniform(0.6, 1.4)) * common;
    }
}

void addMains(Recording& recording, std::optional<double> givenHz, Random random) {
    const double mainsHz = givenHz.value_or(random.chance(0.5) ? 50 : 60);
    const Signal hum = Signal::NullaryExpr(recording.sampleCount(), [&](Index sample) {
        return static_cast<float>(std::sin(2 * pi * mainsHz * recording.timeline.timeS(sample)));
    });
    addCommon(recording, hum, random.uniform(0.01, 0.1), random);
}

void addNoise(Recording& recording, std::optional<double> givenMv, Random random) {
    const bool potential = recording.channels.front().type == SignalType::Potential;
    const double noiseMv = givenMv.value_or(random.logUniform(0.005, 0.04) * (potential ? 20 : 1));
    for (Channel& channel : recording.channels)
        for (float& sample : channel.samples)
            sample += static_cast<float>(noiseMv * random.normal());
}

} // namespace

void amplify(Recording& recording, const Interference& interference,
             const std::vector<double>& atrialBeatsS, std::uint64_t seed) {
    Random ventricles(seed, 10);
    const Signal lead = ventricularSignal(
        recording, ventricularBeatsS(atrialBeatsS, recording.durationS(), ventricles),
        {{0, 0.011, 1}, {0.026, 0.012, -0.55}, {0.25, 0.045, 0.12}});
    if (interference.farField)
        addCommon(recording, lead, ventricles.uniform(0.3, 1.5), ventricles);
    if (interference.mains)
        addMains(recording, interference.mainsHz, Random(seed, 11));
    if (interference.noise)
        addNoise(recording, interference.noiseMv, Random(seed, 12));

    const double rateHz = recording.timeline.rateHz;
    for (Channel& channel : recording.channels)
        if (channel.type == SignalType::Bipolar) // The band that labs record bipoles in.
            channel.samples = highPass(lowPass(channel.samples, rateHz, 300), rateHz, 30);
    if (recording.channels.front().type != SignalType::Potential)
        recording.channels.push_back({"II", "mV", SignalType::Surface, lead});
}

} // namespace atrialab
