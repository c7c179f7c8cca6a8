#include "denoise/beats.h"

#include "base/statistics.h"
#include "denoise/hum.h"
#include "denoise/likeness.h"
#include "denoise/window.h"
#include "signal/filters.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

constexpr Index stepReachMs = 12;
constexpr Index refractoryMs = 70;

/// A single beat is too short for a plain fit, which would take part of its upstroke for hum.
Signal withoutHum(const Signal& signal) {
    if (signal.size() > windowMs)
        return removeMains(bridged(signal), mapRateHz);
    return bridged(signal - humIn(windowFrom(signal, 0)).head(signal.size()));
}

Signal stepsOf(const Signal& outline) {
    return Signal::NullaryExpr(outline.size(), [&](Index sample) {
        return outline[std::min(sample + stepReachMs, outline.size() - 1)] -
               outline[std::max<Index>(sample - stepReachMs, 0)];
    });
}

/// The size of an upstroke, which neither a pause nor a few artefacts change.
float usualStepOf(const Signal& steps) {
    constexpr Index stretchMs = 1500;
    std::vector<float> largest;
    for (Index first = 0; first < steps.size(); first += stretchMs)
        largest.push_back(partOf(steps, first, first + stretchMs).maxCoeff());
    return static_cast<float>(quantile(largest, 0.75));
}

std::vector<Upstroke> upstrokesIn(const Signal& outline, const Signal& steps, float noise) {
    // The longer the signal, the higher the steps that noise alone reaches.
    const float byChance = (steps.size() > 2 * windowMs ? 1.8F : 1.3F) * noise;
    const float least = std::max(0.35F * usualStepOf(steps), byChance);
    std::vector<Upstroke> upstrokes;
    for (const Span rising :
         spansWhere(steps.size(), [&](Index at) { return steps[at] > least; })) {
        Index sample = 0;
        const float step = steps.segment(rising.first, rising.size()).maxCoeff(&sample);
        sample += rising.first;
        if (step < partOf(steps, sample - refractoryMs, sample + refractoryMs).maxCoeff())
            continue;
        if (!upstrokes.empty()) {
            // A small rise from a beat that is still up is an afterdepolarisation.
            const Upstroke& last = upstrokes.back();
            const float lastFoot = outline[std::max<Index>(0, last.sample - stepReachMs)];
            const Index sinceMs = sample - last.sample;
            const float lowest = partOf(outline, last.sample + stepReachMs, sample).minCoeff();
            if (sinceMs < refractoryMs || (sinceMs < longestBeatMs && step < 0.55F * last.step &&
                                           lowest - lastFoot > 0.2F * last.step))
                continue;
        }
        upstrokes.push_back({std::lround(halfWayUp(outline, sample)), step});
    }
    return upstrokes;
}

/// A stimulus that comes later lies beyond the usual diastole.
Index stimulusBefore(const UprightSignal& signal, const Upstroke& upstroke) {
    const float least = 0.5F * upstroke.step + 5 * signal.noise;
    for (Index beforeMs = std::min<Index>(90, upstroke.sample); beforeMs >= 24; --beforeMs)
        if (const Index sample = upstroke.sample - beforeMs;
            std::abs(signal.samples[sample] - signal.outline[sample]) > least)
            return beforeMs;
    return 0;
}

} // namespace

bool FoundBeats::isMap() const {
    const float against = upstrokes.size() > 2 ? 2 : 1;
    float votes = 0;
    for (const Upstroke& upstroke : upstrokes)
        votes += upstroke.isLikeMap() ? upstroke.step : -against * upstroke.step;
    return votes > 0 || (upstrokes.size() == 1 && upstrokes[0].doubt < 1.4);
}

FoundBeats findMapBeats(const Signal& signal) {
    const Signal dehummed = withoutHum(signal);
    const Signal outline = outlineOf(dehummed);
    const Signal steps = stepsOf(outline);
    const float polarity = usualStepOf(steps) >= usualStepOf(-steps) ? 1 : -1;
    const UprightSignal upright{polarity * dehummed, polarity * outline, polarity * steps,
                                whiteNoiseIn(signal)};
    FoundBeats found{polarity, upstrokesIn(upright.outline, upright.steps, upright.noise)};
    std::vector<Upstroke>& upstrokes = found.upstrokes;
    for (std::size_t index = 0; index < upstrokes.size(); ++index) {
        Upstroke& upstroke = upstrokes[index];
        const Index end =
            index + 1 < upstrokes.size() ? upstrokes[index + 1].sample - 25 : signal.size();
        const bool crowded = index > 0 && upstroke.sample - upstrokes[index - 1].sample < 500;
        upstroke.doubt = doubtThatItIsMap(upright, {upstroke.sample, end}, upstroke.step, crowded);
        upstroke.stimulusMs = stimulusBefore(upright, upstroke);
    }
    // Too little of a beat at either end is there to judge or to measure.
    std::erase_if(upstrokes, [&](const Upstroke& edge) {
        return edge.sample < 15 || edge.sample + refractoryMs > signal.size();
    });
    // Whoever cuts out one beat puts its upstroke early; a chance step may be anywhere.
    if (signal.size() <= 2 * windowMs && !upstrokes.empty() &&
        upstrokes[0].sample > signal.size() / 2)
        upstrokes[0].doubt += 1.2;
    return found;
}

double halfWayUp(const Signal& outline, Index sample) {
    const Index first = std::max<Index>(0, sample - stepReachMs);
    const Signal rise = partOf(outline, first, sample + stepReachMs + 1);
    const float level = (rise[0] + rise[rise.size() - 1]) / 2;
    for (Index next = 1; next < rise.size(); ++next)
        if (rise[next - 1] < level && rise[next] >= level)
            return static_cast<double>(first + next) -
                   (rise[next] - level) / (rise[next] - rise[next - 1]);
    return static_cast<double>(sample);
}

} // namespace atrialab
