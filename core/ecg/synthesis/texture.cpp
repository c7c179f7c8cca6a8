#include "ecg/synthesis/texture.h"

#include "ecg/beats/swings.h"
#include "ecg/slower_than.h"
#include "signal/filters.h"
#include "signal/white_noise.h"

namespace atrialab {
namespace {

Eigen::ArrayXf secondsOfRecord() {
    return Eigen::ArrayXf::LinSpaced(ecgSampleCount, 0, ecgSampleCount - 1) / ecgRateHz;
}

Eigen::ArrayXf bumpAt(double middleS, double widthS, double height) {
    return static_cast<float>(height) *
           (-((secondsOfRecord() - static_cast<float>(middleS)) / static_cast<float>(widthS))
                 .square()
                 .min(30))
               .exp();
}

Eigen::ArrayXf bumpsAfter(const Beats& beats, double delayS, double widthS, double height) {
    Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(ecgSampleCount);
    for (const Beat& beat : beats)
        sum += bumpAt(beat.time / ecgRateHz + delayS, widthS, height);
    return sum;
}

/// Of as much power as before.
Frames underEnvelope(const Frames& leads, const Eigen::ArrayXf& envelope) {
    return (envelope / std::sqrt(envelope.square().mean())).matrix().asDiagonal() * leads;
}

Eigen::ArrayXf wanderEnvelope(Random& random) {
    const auto settling = static_cast<float>(5 * std::max(0.0, random.normal() - 0.1));
    const auto settlingS = static_cast<float>(random.logUniform(0.4, 2));
    const double waveS = random.uniform(0, 10);
    return 1 + settling * (-secondsOfRecord() / settlingS).exp() +
           bumpAt(waveS, 0.8, 2 * std::abs(random.normal()));
}

Eigen::ArrayXf slowNoiseEnvelope(const Beats& beats, Random& random) {
    const double inTWaves = -0.05 + 0.25 * random.normal();
    const double inPWaves = -0.15 + 0.3 * random.normal();
    const double burstS = random.uniform(0.3, 9.7);
    return (bumpsAfter(beats, 0.25, 0.1, inTWaves) + bumpsAfter(beats, -0.17, 0.08, inPWaves))
               .exp() *
           (1 + bumpAt(burstS, 0.2, 2.5 * std::abs(random.normal())));
}

/// Of unit power.
Eigen::ArrayXf muscleTension(Random& random) {
    constexpr Index margin = 100;
    const Signal white = whiteNoise(ecgSampleCount + 2 * margin, random);
    const Signal slow = lowPass(white, ecgRateHz, 1.8).segment(margin, ecgSampleCount);
    return slow / std::sqrt(slow.cwiseAbs2().mean());
}

/// Muscles tense and relax, each under its own electrodes.
Frames underFastEnvelope(Frames fast, const Beats& beats, Random& random) {
    const auto unevenness = static_cast<float>(0.18 * std::exp(0.5 * random.normal()));
    const Eigen::ArrayXf shared =
        unevenness * muscleTension(random) + bumpsAfter(beats, -0.15, 0.06, 0.1);
    for (auto lead : fast.colwise())
        lead.array() *= (shared + 1.6F * unevenness * muscleTension(random)).exp();
    return fast;
}

/// Over a beat: 0 at `from` samples after its centre, 1 at `to`, and level beyond both.
Signal rampInBeat(float from, float to) {
    const Eigen::ArrayXf times =
        Eigen::ArrayXf::LinSpaced(beatSampleCount, 0, beatSampleCount - 1) - beatCentre;
    return ((times - from) / (to - from)).max(0).min(1);
}

} // namespace

Frames withoutDrawingErrors(const Frames& beat) {
    const Signal sharper = 0.55F * (rampInBeat(-8, -11) - rampInBeat(9, 12));
    const Signal smoother = 0.65F * (rampInBeat(-21, -27) + rampInBeat(35, 41));
    const Frames mended = beat + sharper.asDiagonal() * (beat - slowerThan(beat, 20)) -
                          smoother.asDiagonal() * (beat - slowerThan(beat, 8));
    const Eigen::MatrixXf weakestFirst =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf>(beat.transpose() * beat).eigenvectors();
    const Signal kept{{0.45F, 0.55F, 0.7F, 0.73F, 0.87F, 1, 1, 1}};
    return mended * weakestFirst * kept.asDiagonal() * weakestFirst.transpose();
}

Frames withUnevenNoise(const Frames& rest, const EcgProfile& profile, Random& random) {
    const Frames wander = slowerThan(rest, 1);
    const Frames slow = slowerThan(rest - wander, 12);
    // Fitting the beats again leaves an error of its own in each QRS, which the trace has learnt.
    const Signal calmer = (bumpsAfter(profile.beats, 0, 0.07, -0.4) + bumpAt(0, 0.06, -0.1)).exp();
    const Eigen::ArrayXf ofWander = wanderEnvelope(random);
    const Eigen::ArrayXf ofSlowNoise = slowNoiseEnvelope(profile.beats, random);
    // In AF the slow noise is f-waves, which are steady.
    return centredLeads(underEnvelope(wander, ofWander) +
                        (profile.rhythm.irregular ? slow : underEnvelope(slow, ofSlowNoise)) +
                        calmer.asDiagonal() *
                            underFastEnvelope(rest - wander - slow, profile.beats, random));
}

Frames followingSwings(Frames rest, const BeatShapes& shapes, const Beats& beats) {
    constexpr float ownShare = 0.5F;
    constexpr float furtherSwing = 0.3F;
    Beats usual = beatsWithinRecord(beats);
    std::erase_if(usual, [](const Beat& beat) { return beat.unusual; });
    if (usual.size() < 4)
        return rest;
    const SwingBasis basis(shapes.beat);
    const Frames own = basis.changesIn(rest - slowerThan(rest, 3), timesOf(usual)) *
                       basis.sizes().cwiseInverse().asDiagonal();
    const Signal afterQrs = rampInBeat(7, 12);
    for (Index row = 0; row < own.rows(); ++row) {
        // The T wave follows breathing, which is mostly the smooth part of the first swing.
        Beat breath = usual[row];
        for (const Index other : {std::max<Index>(row - 1, 0), std::min(row + 1, own.rows() - 1)})
            breath.swings[0] += 0.45F * usual[other].swings[0];
        breath.swings = {1.1F * breath.swings[0], 0.3F * breath.swings[1]};
        addShapeAt(rest,
                   basis.changeBy(furtherSwing * swingOf(usual[row], shapes) -
                                  (1 - ownShare) * own.row(row)) +
                       afterQrs.asDiagonal() * shapes.beat *
                           swingOf(breath, shapes).head(rest.cols()).asDiagonal(),
                   usual[row].time - beatCentre);
    }
    return rest;
}

Frames asFilteredWith(const Frames& rest, const Frames& repeatedBeats) {
    constexpr float leastUnfilteredMv = 0.0175F;
    const Eigen::ArrayXf powers = slowerThan(rest, 0.8).cwiseAbs2().colwise().mean();
    if (std::exp((powers + 1e-12F).log().mean() / 2) >= leastUnfilteredMv)
        return rest;
    return rest - 0.6F * slowerThan(rest + repeatedBeats, 0.35, 4);
}

} // namespace atrialab
