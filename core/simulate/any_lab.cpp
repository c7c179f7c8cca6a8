#include "simulate/any_lab.h"

#include "base/statistics.h"
#include "signal/filters.h"
#include "signal/white_noise.h"
#include "simulate/smooth_field.h"
#include "simulate/ventricles.h"

namespace atrialab {
namespace {

/// The height of the usual channel's deflections, against which all else is sized.
double deflectionMv(const Recording& recording) {
    std::vector<double> heights;
    heights.reserve(recording.channels.size());
    for (const Channel& channel : recording.channels)
        heights.push_back(channel.samples.maxCoeff() - channel.samples.minCoeff());
    return median(heights);
}

std::vector<VentricularWave> drawComplex(double widthS, double tWaveS, Random& random) {
    const double tHeight = random.chance(0.3) ? 0.3 : 0.1;
    return {{-1.8 * widthS, 0.8 * widthS, 0.4 * random.normal()},
            {0, widthS, random.chance(0.5) ? 1.0 : -1.0},
            {2.2 * widthS, 1.1 * widthS, 0.5 * random.normal()},
            {tWaveS, random.uniform(0.035, 0.06), tHeight * random.normal()}};
}

/// Three shapes, mixed by the electrode's place. Returns a surface lead of the same beats.
Signal addFarField(Recording& recording, const std::vector<double>& atrialBeatsS, double heightMv,
                   Random& random) {
    const auto beatsS = ventricularBeatsS(atrialBeatsS, recording.durationS(), random);
    const double widthS = random.logUniform(0.007, 0.02);
    const double tWaveS = random.uniform(0.2, 0.3);
    const auto drawShape = [&] {
        return ventricularSignal(recording, beatsS, drawComplex(widthS, tWaveS, random));
    };
    const Signal main = drawShape();
    const double unevenness = random.uniform(0, 0.6);
    for (int shape = 0; shape < 3; ++shape) {
        const Signal wave = shape == 0 ? main : drawShape();
        const SmoothField strength(120, random);
        for (Channel& channel : recording.channels) {
            const double local = unevenness * strength(channel.electrode.positions().front());
            channel.samples += static_cast<float>(heightMv * ((shape == 0 ? 1 : 0) + local)) * wave;
        }
    }
    return random.chance(0.4) ? main : drawShape();
}

Signal stretchOf(const Signal& source, Index count, Random& random) {
    const Index first = random.below(source.size());
    return Signal::NullaryExpr(
        count, [&](Index sample) { return source[(first + sample) % source.size()]; });
}

void addNoiseAndHum(Recording& recording, double heightMv, const std::vector<Signal>& recorded,
                    Random& random) {
    const Index count = recording.sampleCount();
    const double mainsHz = (random.chance(0.5) ? 50 : 60) + 0.05 * random.normal();
    const Signal hum = Signal::NullaryExpr(count, [&](Index sample) {
        return static_cast<float>(std::sin(2 * pi * mainsHz * recording.timeline.timeS(sample)));
    });
    const Signal hiss = whiteNoise(8 * count, random);
    const Signal shared = random.chance(0.3) ? whiteNoise(count, random) : Signal::Zero(count);
    const double humLevel = random.logUniform(0.001, 0.1);
    const double hissLevel = random.logUniform(0.001, 0.04);
    const double driftLevel = random.chance(0.5) ? random.logUniform(0.01, 0.2) : 0;
    for (Channel& channel : recording.channels) {
        const auto sized = [&](double level) {
            return static_cast<float>(heightMv * level * std::exp(0.4 * random.normal()));
        };
        channel.samples += sized(humLevel) * hum;
        channel.samples += sized(hissLevel) * shared;
        const Signal own = stretchOf(hiss, count, random);
        channel.samples += sized(hissLevel) * own;
        if (recorded.empty())
            continue;
        const Signal drift = stretchOf(recorded[random.below(std::ssize(recorded))], count, random);
        channel.samples += sized(driftLevel) * drift;
    }
}

/// A first-order analogue stage, which unlike `highPass` shifts phase.
Signal coupledThrough(Signal signal, double rateHz, double cutoffHz) {
    const auto share = static_cast<float>(1 - std::exp(-2 * pi * cutoffHz / rateHz));
    float level = signal[0];
    for (float& sample : signal)
        sample -= level += share * (sample - level);
    return signal;
}

} // namespace

void amplifyAsInAnyLab(Recording& recording, const std::vector<double>& atrialBeatsS,
                       const std::vector<Signal>& recordedNoise, Random& random) {
    const bool bipolar = recording.channels.front().type == SignalType::Bipolar;
    const double heightMv = deflectionMv(recording);
    if (!bipolar && recording.channels.size() > 30 && random.chance(0.15)) {
        Signal average = Signal::Zero(recording.sampleCount());
        for (const Channel& channel : recording.channels)
            average += channel.samples / static_cast<float>(recording.channels.size());
        for (Channel& channel : recording.channels)
            channel.samples -= average;
    }
    const double farShare = random.chance(0.15) ? 0 : random.logUniform(0.08, 1.6);
    const Signal lead =
        addFarField(recording, atrialBeatsS, heightMv * farShare * (bipolar ? 0.1 : 1), random);
    addNoiseAndHum(recording, heightMv, recordedNoise, random);

    const double rateHz = recording.timeline.rateHz;
    const double lowHz =
        random.chance(bipolar ? 0.25 : 0.8) ? random.logUniform(0.05, 3) : random.uniform(8, 40);
    const double highHz = random.logUniform(100, 600);
    const bool analogue = random.chance(0.6);
    const double gainSpread = random.uniform(0, 0.5);
    for (Channel& channel : recording.channels) {
        Signal& signal = channel.samples = lowPass(channel.samples, rateHz, highHz);
        signal = analogue ? coupledThrough(signal, rateHz, lowHz) : highPass(signal, rateHz, lowHz);
        signal *= static_cast<float>(std::exp(gainSpread * random.normal()));
    }
    if (random.chance(0.75))
        recording.channels.push_back({"II", "mV", SignalType::Surface, lead});
}

} // namespace atrialab
