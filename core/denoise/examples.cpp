#include "denoise/examples.h"

#include "denoise/measures.h"
#include "denoise/noise.h"
#include "denoise/simulated_beats.h"
#include "signal/filters.h"
#include "signal/resample.h"
#include "signal/white_noise.h"

#include <utility>

namespace atrialab {
namespace {

constexpr Index sitesPerDraw = 8;
constexpr Index beatsPerSite = 4;

struct SiteBeats {
    std::vector<Signal> beats;
    std::vector<Signal> residuals;
    bool aligned = true; ///< Otherwise cut anywhere, as between the beats of a long recording.
    Index upstrokeMs = leadInMs;
};

SiteBeats simulatedSiteBeats(bool aligned, Random& random) {
    const SimulatedSite site(random);
    const double upstrokeMs = !aligned              ? random.uniform(-400, 400)
                              : random.chance(0.15) ? random.uniform(12, 120)
                                                    : leadInMs + 2 * random.normal();
    SiteBeats drawn{.aligned = aligned, .upstrokeMs = std::lround(upstrokeMs)};
    for (Index beat = 0; beat < beatsPerSite; ++beat)
        drawn.beats.push_back(site.record(upstrokeMs, random));
    if (aligned)
        drawn.residuals = residualsOf(drawn.beats);
    // The mean of so few beats holds a part of each, and a patient's beats span more than one site.
    for (Signal& residual : drawn.residuals)
        residual *= static_cast<float>(std::sqrt(beatsPerSite / (beatsPerSite - 1.0)) *
                                       random.uniform(1, 1.5));
    return drawn;
}

SiteBeats recordedSiteBeats(const PatientBeats& patient, Random& random) {
    SiteBeats drawn;
    for (Index beat = 0; beat < beatsPerSite; ++beat) {
        drawn.beats.push_back(random.pick(patient.beats));
        drawn.residuals.push_back(random.pick(patient.residuals));
    }
    return drawn;
}

/// What recordings have beyond the protocol: overtones, filtered noise, spikes anywhere, low rates.
void addOtherFaults(Signal& noisy, float height, const NoiseSizes& noise, Random& random) {
    const auto add = [&](double size, const Signal& shape) {
        noisy += static_cast<float>(size * height) * shape;
    };
    if (random.chance(0.3))
        for (const double overtone : {2, 3, 5})
            add(noise.mains * random.uniform(0, 0.8 / overtone),
                randomSinusoid(windowMs, overtone * noise.mainsHz, random));
    if (random.chance(0.25)) {
        const Signal white = whiteNoise(windowMs, random);
        const Signal filtered = lowPass(white, mapRateHz, random.logUniform(90, 400));
        add(random.uniform(0.01, 0.12), filtered);
    }
    if (random.chance(0.2)) {
        const Index sample = random.below(windowMs);
        noisy[sample] += height * static_cast<float>(random.uniform(-1.2, 1.2));
    }
    if (random.chance(0.15)) {
        const double rateHz = random.uniform(250, 800);
        noisy = resampled(resampled(noisy, mapRateHz, rateHz), rateHz, mapRateHz, windowMs);
    }
}

Signal spoiled(const Signal& beat, float height, const std::vector<Signal>& residuals,
               Random& random) {
    const bool byProtocol = random.chance(0.6);
    if (!byProtocol && random.chance(0.15))
        return beat;
    NoiseKinds kinds = allNoiseKinds();
    if (!byProtocol)
        std::erase_if(kinds, [&](NoiseKind kind) {
            return random.chance(kind == NoiseKind::Physiological ? 0.8 : 0.4);
        });
    NoiseSizes noise = drawNoise(kinds, random);
    noise.mainsHz = random.chance(0.5) ? 50 : 60;
    if (!byProtocol) {
        noise.mainsHz += 0.15 * random.normal();
        noise.white *= random.uniform(0.2, 1.3);
    }
    const Index lostAtEnd = std::lround(std::exchange(noise.truncation, 0) * windowMs);
    Signal noisy = withNoise(beat, height, noise, residuals, random);
    if (!byProtocol)
        addOtherFaults(noisy, height, noise, random);
    noisy.tail(lostAtEnd).fill(notMeasured);
    if (!byProtocol && random.chance(0.1)) {
        const Index length = std::lround(random.logUniform(1, 130));
        noisy.segment(random.below(windowMs - length + 1), length).fill(notMeasured);
    }
    return noisy;
}

/// Recorded noise comes alone as often as with other kinds, so that a quiet trace is not trusted
/// for that.
Signal spoiledByRecording(const Signal& beat, float height, const RecordedNoise& noise,
                          Random& random) {
    const Signal moved = beat + static_cast<float>(random.logUniform(0.03, 0.3) * height) *
                                    drawStretch(noise, windowMs, random);
    return random.chance(0.5) ? moved : spoiled(moved, height, {}, random);
}

/// A window without a whole upstroke is judged against its own mean.
void markLevels(TrainingExamples& examples, Index row, const Signal& beat, const SiteBeats& site) {
    examples.atRest.row(row).fill(1.0F / windowMs);
    if (!site.aligned)
        return;
    const BeatMeasures measures = measureBeats(beat, {{.sample = site.upstrokeMs}}).front();
    if (measures.amplitude < 0.1 * heightOf(beat))
        return;
    const Eigen::ArrayXf ms = Eigen::ArrayXf::LinSpaced(windowMs, 0, windowMs - 1);
    const auto around = [&](double centreMs) -> Signal {
        const Signal near = ((ms - static_cast<float>(centreMs)).abs() < 10).cast<float>();
        return near / near.sum();
    };
    const Eigen::ArrayXf level = (movingMean(beat, 4).array() - static_cast<float>(measures.rest)) /
                                 static_cast<float>(measures.amplitude);
    examples.atRest.row(row) = around(measures.restMs);
    examples.atCrest.row(row) = around(measures.crestMs);
    examples.level.row(row) = level.max(0.0F).min(1.0F);
    examples.falling.row(row) =
        (ms > static_cast<float>(measures.crestMs) && level > 0.04F && level < 0.75F).cast<float>();
}

Signal calmSamplesOf(const Signal& beat, float height) {
    const Signal sharp = (beat - movingMean(beat, 4)).cwiseAbs();
    return (movingMean((sharp.array() > 0.04F * height).cast<float>(), 8).array() == 0)
        .cast<float>();
}

} // namespace

TrainingExamples drawExamples(const std::vector<PatientBeats>& patients,
                              const std::vector<RecordedNoise>& noises, Random& random) {
    std::vector<SiteBeats> sites;
    std::vector<Signal> library;
    for (Index site = 0; site < sitesPerDraw; ++site) {
        sites.push_back(
            !patients.empty() && site % 2 == 1
                ? recordedSiteBeats(patients[random.below(std::ssize(patients))], random)
                : simulatedSiteBeats(random.chance(0.82), random));
        library.insert(library.end(), sites.back().residuals.begin(), sites.back().residuals.end());
    }
    constexpr Index count = sitesPerDraw * beatsPerSite;
    const Frames zero = Frames::Zero(count, windowMs);
    TrainingExamples examples{{}, zero, Signal(count), zero, zero, zero, zero, zero};
    for (const SiteBeats& site : sites) {
        for (const Signal& beat : site.beats) {
            const float height = std::max(heightOf(beat), site.aligned ? 0 : 1.2F);
            const bool ownResiduals = !site.aligned || random.chance(0.25);
            const Signal noisy =
                !noises.empty() && random.chance(0.25)
                    ? spoiledByRecording(beat, height, noises[random.below(std::ssize(noises))],
                                         random)
                    : spoiled(beat, height, ownResiduals ? site.residuals : library, random);
            const Index row = std::ssize(examples.windows);
            const PreparedWindow& window = examples.windows.emplace_back(
                noisy, static_cast<float>(site.aligned ? 0 : random.uniform(0.6, 1.1)));
            examples.clean.row(row) = window.toOwnUnits(beat);
            examples.scales[row] = window.height / height;
            examples.calm.row(row) = calmSamplesOf(beat, height);
            markLevels(examples, row, beat, site);
        }
    }
    return examples;
}

} // namespace atrialab
