#include "denoise/simulated_beats.h"

#include "denoise/noise.h"
#include "denoise/window.h"
#include "signal/filters.h"
#include "signal/white_noise.h"

namespace atrialab {
namespace {

/// Adds `valueAt(ms since centre)` to the samples from `from` to `to` ms after `centreMs`.
template <typename Value>
void addAround(Signal& signal, double centreMs, double from, double to, const Value& valueAt) {
    const Index end = std::min<Index>(signal.size(), std::lround(centreMs + to) + 1);
    for (Index sample = std::max<Index>(0, std::lround(centreMs + from)); sample < end; ++sample)
        signal[sample] += static_cast<float>(valueAt(static_cast<double>(sample) - centreMs));
}

double eitherSign(double size, Random& random) {
    return random.chance(0.5) ? size : -size;
}

/// The wave passes under the electrodes within a few ms of the upstroke, and can dwarf it.
void addLocalElectrogram(MapShape& shape, Random& random) {
    const double size = random.chance(0.2) ? random.uniform(0, 0.3) : random.logUniform(0.3, 2.8);
    const auto add = [&](double earliest, double latest, double height) {
        shape.transients.push_back(
            {random.uniform(earliest, latest), random.logUniform(0.9, 3.5), size * height});
    };
    if (random.chance(0.7))
        add(-8, -2, -random.uniform(0.4, 1.3));
    if (random.chance(0.5))
        add(1, 6, random.uniform(0.1, 0.7));
    for (Index more = random.below(4); more > 0; --more)
        add(-14, 14, eitherSign(random.uniform(0.1, 0.9), random));
    if (random.chance(0.4))
        shape.transients.push_back({random.uniform(-10, 8), random.uniform(3, 9),
                                    size * eitherSign(random.uniform(0.1, 0.9), random),
                                    random.uniform(6, 18)});
    for (Index more = random.below(3); more > 0; --more)
        shape.transients.push_back({random.uniform(-30, 25), random.uniform(3, 9),
                                    std::min(size, 1.2) * (0.25 * random.normal() - 0.08)});
    for (Index more = random.below(4); more > 0; --more)
        shape.transients.push_back(
            {random.uniform(-50, 60), random.uniform(1.2, 5), 0.04 * random.normal()});
}

void addStimulus(MapShape& shape, Random& random) {
    const double timeMs = -random.uniform(8, 60);
    const double height = eitherSign(random.logUniform(0.1, 3), random);
    const double widthMs = random.uniform(0.9, 2);
    shape.transients.push_back({timeMs, widthMs, height});
    shape.transients.push_back({timeMs + 2.5 * widthMs, 1.3 * widthMs, -height * random.uniform()});
    shape.polarisation = {timeMs, random.logUniform(4, 40), height * random.uniform(-0.25, 0.25)};
}

/// The rest of the heart's activation, its T wave, and a dip after repolarisation.
void addFarField(MapShape& shape, Random& random) {
    const double size = random.logUniform(0.03, 0.15);
    for (int wave = 0; wave < 3; ++wave)
        shape.farField.push_back(
            {random.uniform(-10, 110), random.uniform(9, 35), size * random.normal()});
    shape.farField.push_back({shape.apd90Ms * random.uniform(0.4, 0.9),
                              shape.apd90Ms * random.uniform(0.1, 0.2),
                              0.5 * size * random.normal()});
    shape.farField.push_back({shape.apd90Ms + random.uniform(10, 50), random.uniform(18, 45),
                              0.035 * random.normal() - 0.02});
}

MapShape drawMapShape(Random& random) {
    const bool atrial = random.chance(0.25);
    MapShape shape{drawRepolarisation(atrial, random)};
    // The paper's window was chosen to hold most ventricular beats, so most here end within it too.
    shape.apd90Ms = atrial                ? random.logUniform(100, 280)
                    : random.chance(0.25) ? random.uniform(180, 400)
                                          : std::clamp(270 + 30 * random.normal(), 180.0, 400.0);
    shape.riseMs = random.logUniform(1.5, random.chance(0.2) ? 30 : 9);
    if (random.chance(0.5))
        shape.overshoot = {0, random.logUniform(4, 45), random.uniform(-0.3, 0.5)};
    addLocalElectrogram(shape, random);
    if (random.chance(0.3))
        addStimulus(shape, random);
    addFarField(shape, random);
    if (random.chance(0.18))
        for (Index more = random.chance(0.2) ? 2 : 1; more > 0; --more)
            shape.afterdepolarisations.push_back({shape.apd90Ms * random.uniform(0.45, 1.15),
                                                  random.logUniform(6, 25),
                                                  random.uniform(0.06, 0.35)});
    if (random.chance(0.05))
        shape.afterdepolarisations.push_back({shape.apd90Ms + random.uniform(50, 250),
                                              random.uniform(12, 40), random.uniform(0.04, 0.2)});
    return shape;
}

} // namespace

void addBeat(Signal& signal, const MapShape& shape, double upstrokeMs) {
    const auto decayed = [](const Decay& decay, double sinceMs) {
        return sinceMs > 8 * decay.lastsMs
                   ? 0
                   : decay.height * std::exp(-std::max(sinceMs, 0.0) / decay.lastsMs);
    };
    const double risingMs = 2.5 * shape.riseMs;
    addAround(signal, upstrokeMs, -risingMs, shape.apd90Ms * shape.course.end(), [&](double ms) {
        const double risen = ms > risingMs ? 1 : 1 / (1 + std::exp(-4.4 * ms / shape.riseMs));
        return shape.amplitude * risen * shape.course.at(ms / shape.apd90Ms) *
               (1 + decayed(shape.overshoot, ms));
    });
    addAround(signal, upstrokeMs + shape.polarisation.timeMs, 0, 8 * shape.polarisation.lastsMs,
              [&](double ms) { return decayed(shape.polarisation, ms); });
    for (const auto* group : {&shape.transients, &shape.farField, &shape.afterdepolarisations}) {
        for (const Bump& bump : *group) {
            const auto valueAt = [&](double ms) {
                return bump.height * std::exp(-0.5 * ms * ms / (bump.widthMs * bump.widthMs)) *
                       std::cos(2 * pi * ms / bump.periodMs);
            };
            addAround(signal, upstrokeMs + bump.timeMs, -4 * bump.widthMs, 4 * bump.widthMs,
                      valueAt);
        }
    }
}

SimulatedSite::SimulatedSite(Random& random)
    : usual_(drawMapShape(random)),
      cycleMs_(1.1 * usual_.apd90Ms +
               (random.chance(0.35) ? random.uniform(15, 150) : random.uniform(150, 700))),
      unrest_(random.logUniform(0.6, 2)), jitterMs_(random.logUniform(0.6, 3)),
      bandwidthHz_(random.uniform(200, 500)), texture_(random.logUniform(0.0005, 0.008)) {
    if (random.chance(0.25))
        floor_ = -random.logUniform(0.35, 2.5);
    if (random.chance(0.22))
        ceiling_ = random.logUniform(0.95, 2.5);
}

MapShape SimulatedSite::nextBeat(Random& random) const {
    MapShape beat = usual_;
    const auto change = [&](double spread) { return spread * unrest_ * random.normal(); };
    beat.amplitude *= std::exp(change(0.1));
    beat.apd90Ms *= 1 + change(0.018);
    beat.riseMs *= std::exp(change(0.12));
    beat.overshoot.height += change(0.03);
    const double lagMs = 0.5 * jitterMs_ * random.normal();
    for (Bump& transient : beat.transients) {
        transient.timeMs += lagMs + change(0.3);
        transient.height *= 1 + change(0.15);
    }
    for (Bump& wave : beat.farField)
        wave.height += change(0.015);
    return beat;
}

Signal SimulatedSite::record(double upstrokeMs, Random& random) const {
    // Beats are aligned by their steepest slope, which is now and then another deflection's.
    upstrokeMs += (random.chance(0.1) ? 5 : jitterMs_) * random.normal();
    Signal window = Signal::Zero(windowMs);
    for (int beat = -3; beat <= 3; ++beat)
        if (const double timeMs = upstrokeMs + beat * cycleMs_;
            timeMs > -2 * usual_.apd90Ms - 100 && timeMs < windowMs + 70)
            addBeat(window, nextBeat(random), timeMs);
    // Even a beat that counts as clean drifts a little, and is not perfectly smooth.
    const Eigen::ArrayXf time = Eigen::ArrayXf::LinSpaced(windowMs, -1, 1);
    const auto drift = [&](double spread) {
        return static_cast<float>(spread * unrest_ * random.normal());
    };
    window.array() += drift(0.024) * (time + 0.7F);
    window.array() += drift(0.016) * (time.square() - 0.5F);
    window +=
        static_cast<float>(2 * texture_) * lowPass(whiteNoise(windowMs, random), mapRateHz, 90);
    return lowPass(
        window.cwiseMax(static_cast<float>(floor_)).cwiseMin(static_cast<float>(ceiling_)),
        mapRateHz, bandwidthHz_);
}

MapShape typicalBeat() {
    const Eigen::ArrayXf time = Eigen::ArrayXf::LinSpaced(300, 0, 1);
    return {.course = Repolarisation((1 - 0.15F * time) * (1 - time.pow(5)).square()),
            .overshoot = {0, 8, 0.15},
            .transients = {{-5, 1.8, -0.35}},
            .farField = {{35, 16, -0.06}}};
}

Recording exampleMapRecording() {
    constexpr float amplitudeMv = 12;
    Random random(1);
    Signal signal = Signal::Zero(30'000);
    double timeMs = 200;
    for (int count = 0; timeMs < 29'500; ++count) {
        const double cycleMs = std::max(400, 800 - 16 * count);
        MapShape beat = typicalBeat();
        beat.apd90Ms = 170 + 0.14 * cycleMs + 1.5 * random.normal();
        beat.apd90Ms += std::clamp(count - 30, 0, 14) * (count % 2 == 0 ? 1 : -1);
        if (count == 4 || count == 9)
            beat.afterdepolarisations.push_back({0.95 * beat.apd90Ms, 14, 0.45});
        addBeat(signal, beat, timeMs);
        timeMs += cycleMs;
    }
    const NoiseSizes noise{.white = 0.05, .mains = 0.1, .wander = {0.1, 0.1, 0.1}};
    signal = amplitudeMv * withNoise(signal, 1, noise, {}, random);
    return {.name = "Example",
            .origin = Origin::Synthetic,
            .timeline = {mapRateHz},
            .channels = {{"MAP", "mV", SignalType::Potential, signal}}};
}

} // namespace atrialab
