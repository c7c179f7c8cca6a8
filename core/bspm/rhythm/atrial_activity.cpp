#include "bspm/rhythm/atrial_activity.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "bspm/leads/components.h"
#include "bspm/leads/conditioning.h"
#include "signal/filters.h"
#include "signal/fourier.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

constexpr double slowestAtrialHz = 3;
constexpr double fastestAtrialHz = 15;

Index atrialBin(double hz) {
    return std::lround(hz / atrialBinHz);
}

AtrialMeasures mediansOf(const std::vector<AtrialMeasures>& each) {
    AtrialMeasures medians;
    for (const auto member :
         {&AtrialMeasures::amplitude, &AtrialMeasures::dominantHz, &AtrialMeasures::organisation}) {
        std::vector<double> values(each.size());
        std::ranges::transform(each, values.begin(), member);
        medians.*member = median(values);
    }
    return medians;
}

/// Also writes its cancelled samples into `signal`.
AtrialStretch measuredStretch(const Recording& leads, Span span, Recording& signal) {
    const double rateHz = leads.timeline.rateHz;
    const Frames recorded = samplesOf(leads, span);
    const SurfaceBeats found = findSurfaceBeats(recorded, rateHz);
    const Beats beats = found.areVentricular ? found.beats : Beats();
    AtrialStretch stretch{leads.timeline.timeS(span.first),
                          leads.timeline.timeS(span.end),
                          {},
                          std::vector<AtrialMeasures>(recorded.cols())};
    std::vector<Index> good;
    for (Index lead = 0; lead < recorded.cols() && found.leads.size() > 0; ++lead)
        if (!faultWithin(recorded.col(lead)))
            good.push_back(lead);
    if (good.empty())
        return stretch;
    const Frames atrial =
        withoutQrst(filterLeads(recorded(Eigen::indexing::all, good),
                                [&](const Signal& lead) { return highPass(lead, rateHz, 0.6); }),
                    rateHz, beats);
    const Frames spectra =
        atrialSpectra(resampledLeads(atrial, rateHz / ecgRateHz, found.leads.rows()),
                      outsideQrs(beats, found.leads.rows()));
    for (Index column = 0; column < atrial.cols(); ++column) {
        signal.channels[good[column]].samples.segment(span.first, span.size()) = atrial.col(column);
        stretch.leads[good[column]] = measuresOf(spectra.col(column));
    }
    stretch.overall = measuresOf(pooledSpectrum(spectra));
    stretch.overall.amplitude = mediansOf(stretch.leads).amplitude;
    return stretch;
}

} // namespace

Frames atrialSpectra(const Frames& atrial, const Signal& outside) {
    const Index length = std::lround(ecgRateHz / atrialBinHz);
    const float scale = 2 / (static_cast<float>(length) * outside.squaredNorm() + 1e-9F);
    Frames spectra(length / 2 + 1, atrial.cols());
    for (Index lead = 0; lead < atrial.cols(); ++lead)
        spectra.col(lead) =
            scale *
            halfSpectrum(highPass(atrial.col(lead), ecgRateHz, 2).cwiseProduct(outside), length)
                .cwiseAbs2();
    return spectra;
}

double powerBetween(const Signal& spectrum, double fromHz, double toHz) {
    return spectrum.segment(atrialBin(fromHz), atrialBin(toHz) - atrialBin(fromHz)).sum();
}

Signal pooledSpectrum(const Frames& spectra) {
    Signal pooled = Signal::Zero(spectra.rows());
    for (const auto lead : spectra.colwise())
        if (const double power = powerBetween(lead, 2, 25); power > 0)
            pooled += static_cast<float>(std::pow(measuresOf(lead).organisation, 2) / power) * lead;
    return pooled;
}

AtrialMeasures measuresOf(const Signal& spectrum) {
    constexpr double reachHz = 0.75;
    const Signal smooth = movingMean(movingMean(spectrum, atrialBin(0.25)), atrialBin(0.25));
    const Index first = atrialBin(slowestAtrialHz + 0.3);
    Index peak = 0;
    smooth.segment(first, atrialBin(11) - first).maxCoeff(&peak);
    const double hz = static_cast<double>(first + peak) * atrialBinHz;
    const auto around = [&](double middleHz) {
        return powerBetween(spectrum,
                            std::clamp(middleHz - reachHz, slowestAtrialHz, fastestAtrialHz),
                            std::min(middleHz + reachHz, fastestAtrialHz));
    };
    const double power = powerBetween(spectrum, slowestAtrialHz, fastestAtrialHz);
    return {std::sqrt(8 * power), hz, (around(hz) + around(2 * hz)) / (power + 1e-30)};
}

std::string AtrialActivity::inWords() const {
    return fmt::format("Atrial waves: {:.1f} Hz, {:.3g} {} from peak to peak in the median lead, "
                       "organisation {:.2f}.",
                       overall.dominantHz, overall.amplitude, signal.channels.front().unit,
                       overall.organisation);
}

AtrialActivity measureAtrium(const Recording& leads) {
    AtrialActivity activity{leads};
    activity.signal.provenance["processing"] = "wander removed and QRST cancelled";
    for (Channel& channel : activity.signal.channels)
        channel.samples.setConstant(notMeasured);
    const std::vector<Span> spans = stretchesOf(leads);
    activity.stretches.resize(spans.size());
    parallelFor(std::ssize(spans), [&](Index place) {
        activity.stretches[place] = measuredStretch(leads, spans[place], activity.signal);
    });
    std::vector<AtrialMeasures> each(spans.size());
    std::ranges::transform(activity.stretches, each.begin(), &AtrialStretch::overall);
    activity.overall = mediansOf(each);
    for (std::size_t lead = 0; lead < leads.channels.size(); ++lead) {
        std::ranges::transform(activity.stretches, each.begin(),
                               [&](const AtrialStretch& stretch) { return stretch.leads[lead]; });
        activity.leads.push_back(mediansOf(each));
    }
    return activity;
}

} // namespace atrialab
