#include "denoise/recorded_noise.h"

#include "denoise/outline.h"
#include "io/contents.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

RecordedNoise noisePartOf(const Channel& channel, double rateHz, NoisePart part) {
    if (std::isnan(rateHz))
        throw Error("this gives no sampling rate; give it with --noise-rate");
    if (static_cast<double>(channel.samples.size()) < 6 * rateHz)
        throw Error("a recording of noise must last at least 6 s");
    const Index border = 2 * channel.samples.size() / 3;
    Signal samples =
        resampled(bridged(part == NoisePart::Training
                              ? partOf(channel.samples, 0, border)
                              : partOf(channel.samples, border, channel.samples.size())),
                  rateHz, mapRateHz);
    samples.array() -= samples.mean();
    const float rms = std::sqrt(samples.array().square().mean());
    if (!(rms > 0))
        throw Error("the channel '{}' is flat or empty, and so holds no noise", channel.name);
    return {.samples = samples / rms};
}

} // namespace

std::vector<RecordedNoise> readRecordedNoise(const Path& path, std::optional<double> rateHz,
                                             NoisePart part) {
    const Contents contents(path);
    std::vector<RecordedNoise> noises;
    for (const Source& source : contents.sources()) {
        withFileContext(source.path, [&] {
            for (const Recording& recording :
                 contents.read(source, {.rateHz = rateHz}).recordings) {
                for (const Channel& channel : recording.channels) {
                    noises.push_back(noisePartOf(channel, recording.timeline.rateHz, part));
                    noises.back().name = source.path.stem().string();
                }
            }
        });
    }
    if (noises.empty())
        throw Error("{}: this holds no signals to take noise from", path.string());
    return noises;
}

Signal drawStretch(const RecordedNoise& noise, Index count, Random& random) {
    const Index size = noise.samples.size();
    const Index first = random.below(std::max<Index>(1, size - count));
    const float sign = random.chance(0.5) ? 1 : -1;
    return Signal::NullaryExpr(count, [&](Index sample) {
        const Index place = (first + sample) % (2 * size);
        return sign * noise.samples[place < size ? place : 2 * size - 1 - place];
    });
}

} // namespace atrialab
