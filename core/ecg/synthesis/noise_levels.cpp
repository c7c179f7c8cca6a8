#include "ecg/synthesis/noise_levels.h"

#include "signal/filters.h"
#include "signal/fourier.h"

namespace atrialab {
namespace {

/// In bins of 0.05 Hz: wander up to 0.3 and 0.8 Hz, and the last band from 40 Hz.
constexpr std::array<Index, noiseBandCount + 1> noiseBandEdges{0,   6,   16,  44,  90,
                                                               180, 440, 800, 1001};
constexpr Index noiseBinCount = ecgSampleCount + 1;

/// Of the lead and its mirror image, so that wander makes no step at the ends.
Eigen::VectorXcf mirroredSpectrum(const Signal& lead) {
    Signal both(2 * lead.size());
    both << lead, lead.reverse();
    return halfSpectrum(both, both.size());
}

/// [bin, band]: interpolates between the bands' middles, on a logarithmic axis.
const Frames& bandsToBins() {
    static const Frames weights = [] {
        const auto place = [](Index bin) { return std::log(static_cast<double>(bin) + 2); };
        const auto middle = [&](Index band) {
            return (place(noiseBandEdges.at(band)) + place(noiseBandEdges.at(band + 1) - 1)) / 2;
        };
        Frames shares = Frames::Zero(noiseBinCount, noiseBandCount);
        for (Index bin = 0, band = 0; bin < noiseBinCount; ++bin) {
            if (band + 2 < noiseBandCount && place(bin) > middle(band + 1))
                ++band;
            const double along = (place(bin) - middle(band)) / (middle(band + 1) - middle(band));
            shares(bin, band + 1) = static_cast<float>(std::clamp(along, 0.0, 1.0));
            shares(bin, band) = 1 - shares(bin, band + 1);
        }
        return shares;
    }();
    return weights;
}

} // namespace

Frames noiseLevelsOf(const Frames& rest, const BeatTimes& times) {
    Eigen::ArrayXf between = Eigen::ArrayXf::Ones(ecgSampleCount);
    const Eigen::ArrayXf samples = Eigen::ArrayXf::LinSpaced(ecgSampleCount, 0, ecgSampleCount - 1);
    for (const double time : times)
        between = between.min(((samples - static_cast<float>(time)).abs() - 5).max(0) / 4);
    between /= std::sqrt(between.square().mean()) + 1e-3F;

    constexpr float quantisationMv = 3e-4F;
    Frames levels(noiseBandCount, rest.cols());
    for (Index lead = 0; lead < rest.cols(); ++lead) {
        const Signal fast = highPass(rest.col(lead), ecgRateHz, 3);
        const Signal power =
            mirroredSpectrum(rest.col(lead).array() + fast.array() * (between - 1)).cwiseAbs2() /
            (2.0F * ecgSampleCount);
        for (Index band = 0; band < noiseBandCount; ++band) {
            const Span bins{noiseBandEdges.at(band), noiseBandEdges.at(band + 1)};
            levels(band, lead) =
                std::log(std::sqrt(power.segment(bins.first, bins.size()).mean()) + quantisationMv);
        }
    }
    return levels;
}

Frames whitenedBy(const Frames& levels, const Frames& leads) {
    return colouredBy(-levels, leads);
}

Frames colouredBy(const Frames& levels, const Frames& leads) {
    const Frames gains = (bandsToBins() * levels).array().exp();
    Frames filtered(leads.rows(), leads.cols());
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const Eigen::VectorXcf spectrum =
            mirroredSpectrum(leads.col(lead)).cwiseProduct(gains.col(lead));
        filtered.col(lead) = signalOfHalfSpectrum(spectrum, 2 * leads.rows()).head(leads.rows());
    }
    return filtered;
}

} // namespace atrialab
