#include "bspm/leads/conditioning.h"

#include "base/statistics.h"
#include "bspm/leads/components.h"
#include "bspm/leads/hum_and_wander.h"
#include "signal/filters.h"
#include "signal/resample.h"

#include <numeric>

namespace atrialab {
namespace {

/// Fills gaps of up to `longest` samples with a line.
Signal withShortGapsBridged(Signal lead, Index longest) {
    for (const Span gap :
         spansWhere(lead.size(), [&](Index sample) { return !std::isfinite(lead[sample]); })) {
        if (gap.size() > longest || gap.size() == lead.size())
            continue;
        const float before = lead[gap.first > 0 ? gap.first - 1 : gap.end];
        const float after = gap.end < lead.size() ? lead[gap.end] : before;
        lead.segment(gap.first, gap.size()) =
            Signal::LinSpaced(gap.size() + 2, before, after).segment(1, gap.size());
    }
    return lead;
}

} // namespace

AtrialLeads conditionLeads(const Frames& recorded, double rateHz, Index sampleCount) {
    AtrialLeads result{.bandwidthHz = 0.45 * rateHz};
    Frames leads = filterLeads(recorded, [&](const Signal& lead) {
        Signal whole = withShortGapsBridged(lead, std::lround(0.04 * rateHz));
        result.faults.push_back(faultWithin(whole));
        return Signal(whole.array() - whole[0]);
    });
    std::vector<Index> given(recorded.cols());
    std::iota(given.begin(), given.end(), 0);
    const auto dropFaulty = [&] {
        std::vector<Index> kept;
        for (Index lead = 0; lead < std::ssize(given); ++lead)
            if (!result.faults[given[lead]])
                kept.push_back(lead);
        leads = Frames(leads(Eigen::indexing::all, kept));
        std::erase_if(given, [&](Index lead) { return result.faults[lead].has_value(); });
        return !given.empty();
    };
    if (!dropFaulty())
        return result;
    leads /= static_cast<float>(median(Signal(leads.cwiseAbs().colwise().maxCoeff())));
    leads = withoutHum(
        withoutWander(resampledLeads(leads, rateHz / windowClock.rateHz, sampleCount)), rateHz);

    const auto fast = [](const Signal& lead) { return highPass(lead, windowClock.rateHz, 2); };
    Frames filtered = filterLeads(leads, fast);
    const auto faults = faultsAmong(filtered);
    for (std::size_t lead = 0; lead < faults.size(); ++lead)
        result.faults[given[lead]] = faults[lead];
    if (!dropFaulty())
        return result;
    result.ventricles = cancelVentricles(leads, windowClock.rateHz);
    result.leads = result.ventricles.beats.empty() && leads.cols() == filtered.cols()
                       ? std::move(filtered)
                       : filterLeads(leads, fast);
    // Then it no longer matters which reference the amplifier had.
    if (constexpr Index fewestForMean = 12; leads.cols() >= fewestForMean) {
        const float size = result.leads.norm();
        result.leads.colwise() -= Signal(result.leads.rowwise().mean());
        if (result.leads.norm() < 1e-4F * size) // Only rounding errors told the leads apart.
            result.leads.setZero();
    }
    return result;
}

std::vector<Span> windowsOf(const Recording& recording) {
    const Index count = recording.sampleCount();
    // A rate that was worked out from rounded times may be a little off.
    if (recording.durationS() < 0.9975 * windowSeconds || count < 16)
        throw Error("the recording is too short: it has {} samples in {:.3g} s, and the classifier "
                    "needs at least {} s",
                    count, recording.durationS(), windowSeconds);
    const Index length = std::clamp<Index>(recording.timeline.samplesIn(windowSeconds), 16, count);
    std::vector<Span> windows;
    for (Index first = 0; first + length <= count; first += length)
        windows.push_back({first, first + length});
    if (count % length >= length / 8)
        windows.push_back({count - length, count});
    return windows;
}

Frames samplesOf(const Recording& recording, Span samples) {
    Frames frames(samples.size(), recording.channels.size());
    for (Index channel = 0; channel < frames.cols(); ++channel)
        frames.col(channel) =
            recording.channels[channel].samples.segment(samples.first, samples.size());
    return frames;
}

} // namespace atrialab
