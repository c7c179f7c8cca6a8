#include "simulate/interference.h"

#include "base/random.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

std::vector<double> ventricularBeatsS(const std::vector<double>& atrialBeatsS, double durationS,
                                      Random& random) {
    constexpr double conductionS = 0.16;
    std::vector<double> beatsS;
    double readyS = random.uniform(0, 0.5);
    while (atrialBeatsS.empty() && readyS < durationS) {
        beatsS.push_back(readyS + conductionS);
        readyS += random.uniform(0.5, 1);
    }
    // The node passes every sinus beat, and blocks some of a tachycardia's.
    const bool fast = static_cast<double>(atrialBeatsS.size()) > 2 * durationS + 1;
    for (const double atrialS : atrialBeatsS) {
        if (fast && atrialS < readyS)
            continue;
        beatsS.push_back(atrialS + conductionS);
        readyS = atrialS + random.uniform(0.45, 0.85);
    }
    return beatsS;
}

/// QRS complexes of unit height, and their T waves.
Signal surfaceLead(const Recording& recording, const std::vector<double>& beatsS) {
    const Timeline& timeline = recording.timeline;
    Signal lead = Signal::Zero(recording.sampleCount());
    const auto addWave = [&](double centreS, double widthS, double height) {
        const Index end = std::min(lead.size(), timeline.nearestSample(centreS + 6 * widthS));
        for (Index sample = std::max<Index>(0, timeline.nearestSample(centreS - 6 * widthS));
             sample < end; ++sample)
            lead[sample] += static_cast<float>(
                height * std::exp(-0.5 * std::pow((timeline.timeS(sample) - centreS) / widthS, 2)));
    };
    for (const double beatS : beatsS) {
        addWave(beatS, 0.011, 1);
        addWave(beatS + 0.026, 0.012, -0.55);
        addWave(beatS + 0.25, 0.045, 0.12);
    }
    return lead;
}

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
    const Signal lead =
        surfaceLead(recording, ventricularBeatsS(atrialBeatsS, recording.durationS(), ventricles));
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
