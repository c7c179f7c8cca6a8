#include "signal/fractionation.h"

#include "signal/filters.h"

namespace atrialab {

Index countDeflections(const Signal& electrogram, double rateHz, SignalType type) {
    const Timeline clock{rateHz};
    const Index steps = electrogram.size() - 1;
    if (steps < std::max<Index>(8, clock.samplesIn(0.03)))
        return 0;
    const Signal smooth = lowPass(electrogram, rateHz, 150);
    const Signal falls = smooth.head(steps) - smooth.tail(steps);
    const Signal steepness =
        type == SignalType::Bipolar ? movingMean(falls.cwiseAbs(), clock.samplesIn(0.004)) : falls;
    const float least = steepness.maxCoeff() / 3;
    Index count = 0;
    for (Index sample = 0; sample < steps; ++sample) {
        if (steepness[sample] <= least)
            continue;
        const Span near = overlap(
            {sample - clock.samplesIn(0.015), sample + clock.samplesIn(0.015) + 1}, {0, steps});
        Index steepest = 0;
        steepness.segment(near.first, near.size()).maxCoeff(&steepest);
        count += near.first + steepest == sample ? 1 : 0;
    }
    return count;
}

} // namespace atrialab
