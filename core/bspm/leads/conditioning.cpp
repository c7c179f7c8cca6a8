#include "bspm/leads/conditioning.h"

#include "base/statistics.h"
#include "bspm/leads/components.h"
#include "bspm/leads/ventricles.h"
#include "bspm/products.h"
#include "signal/filters.h"

#include <numeric>

namespace atrialab {
namespace {

/// Fills gaps of up to `longest` samples with a line.
Signal bridged(Signal lead, Index longest) {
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

/// By Lanczos interpolation, which is widened into a low-pass where the rate falls.
Frames resampled(const Frames& leads, double rateHz, Index count) {
    constexpr double lobes = 8;
    const double step = rateHz / windowClock.rateHz;
    if (count == leads.rows() && std::abs(step - 1) < 1e-4)
        return leads;
    const double stretch = std::max(1.0, step);
    const auto sinc = [](double x) { return std::abs(x) < 1e-9 ? 1 : std::sin(pi * x) / (pi * x); };
    Frames result = Frames::Zero(count, leads.cols());
    for (Index sample = 0; sample < count; ++sample) {
        const double centre = step * static_cast<double>(sample);
        float total = 0;
        for (Index from = std::lround(centre - lobes * stretch);
             from <= std::lround(centre + lobes * stretch); ++from) {
            const double distance = (static_cast<double>(from) - centre) / stretch;
            const auto weight = static_cast<float>(sinc(distance) * sinc(distance / lobes));
            result.row(sample) += weight * leads.row(std::clamp<Index>(from, 0, leads.rows() - 1));
            total += weight;
        }
        result.row(sample) /= total;
    }
    return result;
}

/// Less a polynomial, which unlike a high-pass leaves no trace of steep wander at the ends.
Frames withoutWander(const Frames& leads) {
    const Index terms = std::clamp<Index>(leads.rows() / 250, 1, 8);
    const Signal time = Signal::LinSpaced(leads.rows(), -1, 1);
    Frames basis(leads.rows(), terms);
    Signal term = Signal::Ones(leads.rows());
    for (Index degree = 0; degree < terms; ++degree) {
        for (Index lower = 0; lower < degree; ++lower)
            term -= basis.col(lower).dot(term) * basis.col(lower);
        basis.col(degree) = term.normalized();
        term = basis.col(degree).cwiseProduct(time);
    }
    return leads - rowProducts(basis, columnProducts(leads, basis));
}

/// Whether any lead has a line at 50 or 60 Hz or an overtone that stands out from its sides.
bool hasMains(const Frames& leads) {
    constexpr std::array linesHz{50, 60, 100, 120};
    constexpr std::array offsetsHz{0.0, -4.0, -3.0, -2.0, 2.0, 3.0, 4.0};
    Frames waves(leads.rows(), 2 * linesHz.size() * offsetsHz.size());
    const Signal taper =
        Signal::LinSpaced(leads.rows(), 0, static_cast<float>(pi)).array().sin().square();
    Index column = 0;
    for (const int lineHz : linesHz) {
        for (const double offsetHz : offsetsHz) {
            const std::complex<double> turn =
                std::polar(1.0, 2 * pi * (lineHz + offsetHz) / windowClock.rateHz);
            std::complex<double> angle = 1;
            for (Index sample = 0; sample < leads.rows(); ++sample, angle *= turn) {
                waves(sample, column) = taper[sample] * static_cast<float>(angle.real());
                waves(sample, column + 1) = taper[sample] * static_cast<float>(angle.imag());
            }
            column += 2;
        }
    }
    const Frames power = columnProducts(leads, waves).cwiseAbs2();
    constexpr Index width = 2 * std::ssize(offsetsHz);
    for (Index first = 0; first < power.cols(); first += width)
        if (power.middleCols(first, 2).sum() > power.middleCols(first + 2, width - 2).sum())
            return true;
    return false;
}

} // namespace

AtrialLeads conditionLeads(const Frames& recorded, double rateHz, Index sampleCount) {
    AtrialLeads result{.bandwidthHz = 0.45 * rateHz};
    Frames leads = filterLeads(recorded, [&](const Signal& lead) {
        Signal whole = bridged(lead, std::lround(0.04 * rateHz));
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
        leads = Frames(leads(Eigen::all, kept));
        std::erase_if(given, [&](Index lead) { return result.faults[lead].has_value(); });
        return !given.empty();
    };
    if (!dropFaulty())
        return result;
    leads /= static_cast<float>(median(Signal(leads.cwiseAbs().colwise().maxCoeff())));
    leads = withoutWander(resampled(leads, rateHz, sampleCount));
    if (hasMains(leads))
        leads = filterLeads(
            leads, [](const Signal& lead) { return removeMains(lead, windowClock.rateHz); });

    const auto fast = [](const Signal& lead) { return highPass(lead, windowClock.rateHz, 2); };
    Frames filtered = filterLeads(leads, fast);
    const auto faults = faultsAmong(filtered);
    for (std::size_t lead = 0; lead < faults.size(); ++lead)
        result.faults[given[lead]] = faults[lead];
    if (!dropFaulty())
        return result;
    result.cancelledBeats = cancelVentricles(leads, windowClock.rateHz);
    result.leads = result.cancelledBeats.empty() && leads.cols() == filtered.cols()
                       ? std::move(filtered)
                       : filterLeads(leads, fast);
    // Then it no longer matters which reference the amplifier had.
    if (constexpr Index fewestForMean = 12; leads.cols() >= fewestForMean)
        result.leads.colwise() -= Signal(result.leads.rowwise().mean());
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
