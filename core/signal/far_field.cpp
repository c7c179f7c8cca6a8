#include "signal/far_field.h"

#include "base/statistics.h"
#include "signal/filters.h"

#include <algorithm>

namespace atrialab {
namespace {

/// The mean around the beats, levelled so that subtracting it leaves no step at its ends.
Signal averageBeat(const Signal& signal, const std::vector<Index>& beats, Index reach) {
    Signal average = Signal::Zero(2 * reach + 1);
    for (const Index beat : beats)
        average += signal.segment(beat - reach, average.size()) / static_cast<float>(beats.size());
    const Index edge = reach / 8 + 1;
    return average -
           Signal::LinSpaced(average.size(), average.head(edge).mean(), average.tail(edge).mean());
}

} // namespace

std::vector<Index> findQrsComplexes(const Signal& lead, double rateHz) {
    const Signal energy = transformStretches(lead, [&](const Signal& stretch) {
        const Signal band = highPass(lowPass(stretch, rateHz, 30), rateHz, 6);
        return movingMean(movingMean(band.cwiseAbs2(), std::lround(0.03 * rateHz)),
                          std::lround(0.02 * rateHz));
    });
    const double threshold = std::max(0.3 * quantile(energy, 0.98), 8 * median(energy));
    const Index refractory = std::lround(0.25 * rateHz);
    std::vector<Index> beats;
    for (const Span span :
         spansWhere(energy.size(), [&](Index i) { return energy[i] > threshold; })) {
        Index peak = 0;
        energy.segment(span.first, span.size()).maxCoeff(&peak);
        peak += span.first;
        if (beats.empty() || peak - beats.back() > refractory)
            beats.push_back(peak);
        else if (energy[peak] > energy[beats.back()])
            beats.back() = peak;
    }
    return beats;
}

Signal commonSignal(const std::vector<Signal>& channels) {
    Signal common(channels.front().size());
    std::vector<float> values(channels.size());
    for (Index sample = 0; sample < common.size(); ++sample) {
        std::ranges::transform(channels, values.begin(),
                               [&](const Signal& channel) { return channel[sample]; });
        common[sample] = static_cast<float>(median(values));
    }
    return common;
}

Signal removeFarField(Signal electrogram, const std::vector<Signal>& references,
                      const std::vector<Index>& beats, double rateHz) {
    const Index reach = std::lround(0.08 * rateHz);
    const Index width = 2 * reach + 1;
    std::vector<Index> whole;
    std::ranges::copy_if(beats, std::back_inserter(whole), [&](Index beat) {
        const auto covers = [&](const Signal& signal) {
            return signal.segment(beat - reach, width).allFinite();
        };
        return beat >= reach && beat + reach < electrogram.size() && covers(electrogram) &&
               std::ranges::all_of(references, covers);
    });
    if (whole.empty())
        return electrogram;

    Eigen::MatrixXf shapes(width, references.size());
    for (Index reference = 0; reference < shapes.cols(); ++reference)
        shapes.col(reference) = averageBeat(references[reference], whole, reach);
    Eigen::MatrixXf normal = shapes.transpose() * shapes;
    normal.diagonal() *= 1.001F; // Leads are often near multiples of each other.
    const Signal farField =
        shapes * normal.ldlt().solve(shapes.transpose() * averageBeat(electrogram, whole, reach));
    for (const Index beat : beats) {
        const Index first = std::max<Index>(0, beat - reach);
        const Index size = std::min(electrogram.size(), beat + reach + 1) - first;
        electrogram.segment(first, size) -= farField.segment(first - (beat - reach), size);
    }
    return electrogram;
}

} // namespace atrialab
