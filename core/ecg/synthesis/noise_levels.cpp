#include "ecg/synthesis/noise_levels.h"

#include "base/statistics.h"
#include "signal/filters.h"
#include "signal/fourier.h"

namespace atrialab {
namespace {

using LeadMatrix = Eigen::Matrix<float, independentLeadCount, independentLeadCount>;

/// In bins: wander up to 0.3 and 0.8 Hz, and the last band from 40 Hz.
constexpr std::array<Index, noiseBandCount + 1> noiseBandEdges{0,   6,   16,  44,  90,
                                                               180, 440, 800, 1001};

/// Wander, the band of f-waves and T waves, and muscle.
constexpr std::array<Index, 4> couplingEdges{1, 20, 200, 900};

/// Takes the bins of a lead and its mirror image to real ones, of the lead's own variance.
const Eigen::ArrayXcf& cosineTurns() {
    static const Eigen::ArrayXcf turns = Eigen::ArrayXcf::NullaryExpr(noiseBinCount, [](Index bin) {
        return std::polar(
            1 / std::sqrt(2.0F * ecgSampleCount),
            static_cast<float>(-pi * static_cast<double>(bin) / (2 * ecgSampleCount)));
    });
    return turns;
}

/// [bin, lead]. With its mirror image, a lead's wander makes no step at the ends.
Frames cosineSpectrum(const Frames& leads) {
    Frames bins(noiseBinCount, leads.cols());
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        Signal both(2 * ecgSampleCount);
        both << leads.col(lead), leads.col(lead).reverse();
        bins.col(lead) = (halfSpectrum(both, both.size()).array() * cosineTurns()).real();
    }
    return bins;
}

Frames leadsOfCosineSpectrum(const Frames& bins) {
    static const Eigen::ArrayXcf back = cosineTurns().inverse();
    Frames leads(ecgSampleCount, bins.cols());
    for (Index lead = 0; lead < bins.cols(); ++lead)
        leads.col(lead) = signalOfHalfSpectrum(back * bins.col(lead).array(), 2 * ecgSampleCount)
                              .head(ecgSampleCount);
    return leads;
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

Frames levelsOf(const Frames& bins, const Signal& recorder) {
    constexpr float quantisationMv = 3e-4F;
    Frames levels(noiseBandCount, bins.cols());
    for (Index band = 0; band < noiseBandCount; ++band) {
        const Span span{noiseBandEdges.at(band), noiseBandEdges.at(band + 1)};
        levels.row(band) = (bins.middleRows(span.first, span.size()).colwise().norm().array() /
                                recorder.segment(span.first, span.size()).norm() +
                            quantisationMv)
                               .log();
    }
    return levels;
}

/// [bin, lead].
Frames gainsOf(const NoiseColour& colour) {
    return colour.recorder.asDiagonal() * Frames((bandsToBins() * colour.levels).array().exp());
}

/// A function of a symmetric matrix.
LeadMatrix withEigenvalues(const LeadMatrix& matrix, float (*change)(float)) {
    const Eigen::SelfAdjointEigenSolver<LeadMatrix> axes(matrix);
    return axes.eigenvectors() * axes.eigenvalues().unaryExpr(change).asDiagonal() *
           axes.eigenvectors().transpose();
}

/// Calls `visit(coupling, one, other)` for each pair of leads in a band.
template <typename Visit>
void forEachCoupling(Index band, const Visit& visit) {
    Index coupling = band * couplingCount / 3;
    for (Index one = 0; one < independentLeadCount; ++one)
        for (Index other = one + 1; other < independentLeadCount; ++other)
            visit(coupling++, one, other);
}

/// The square root of a band's correlation matrix.
LeadMatrix mixingOf(const Signal& couplings, Index band) {
    LeadMatrix logarithm = LeadMatrix::Zero();
    forEachCoupling(band, [&](Index coupling, Index one, Index other) {
        logarithm(one, other) = logarithm(other, one) =
            std::clamp(couplings[coupling], -2.5F, 2.5F);
    });
    for (int round = 0; round < 12; ++round)
        logarithm.diagonal().array() -=
            withEigenvalues(logarithm, [](float value) { return std::exp(value); })
                .diagonal()
                .array()
                .log();
    return withEigenvalues(logarithm, [](float value) { return std::exp(value / 2); });
}

/// Gives the leads of each bin their correlations, or takes those away. The bands' edges are soft,
/// as hard ones would ring.
void mixLeads(Frames& bins, const Signal& couplings, bool inverse) {
    const std::array mixings{mixingOf(couplings, 0), mixingOf(couplings, 1),
                             mixingOf(couplings, 2)};
    const auto beyond = [](Index bin, Index band) {
        return std::clamp(
            2.5F * static_cast<float>(bin) / static_cast<float>(couplingEdges.at(band)) - 2, 0.F,
            1.F);
    };
    LeadMatrix applied = LeadMatrix::Identity();
    for (Index bin = 0; bin < noiseBinCount; ++bin) {
        const float second = beyond(bin, 1);
        const float third = beyond(bin, 2);
        if (bin == 0 || second != beyond(bin - 1, 1) || third != beyond(bin - 1, 2)) {
            const LeadMatrix mixing =
                (1 - second) * mixings[0] + (second - third) * mixings[1] + third * mixings[2];
            applied = inverse ? LeadMatrix(mixing.inverse()) : mixing;
        }
        auto row = bins.block<1, independentLeadCount>(bin, 0);
        row = row.lazyProduct(applied).eval();
    }
}

} // namespace

NoiseColour noiseColourOf(const Frames& rest, const BeatTimes& times, const Signal& recorder) {
    Eigen::ArrayXf between = Eigen::ArrayXf::Ones(ecgSampleCount);
    const Eigen::ArrayXf samples = Eigen::ArrayXf::LinSpaced(ecgSampleCount, 0, ecgSampleCount - 1);
    for (const double time : times)
        between = between.min(((samples - static_cast<float>(time)).abs() - 5).max(0) / 4);
    between /= std::sqrt(between.square().mean()) + 1e-3F;

    Frames bins = cosineSpectrum(eachLead(rest, [&](const Signal& lead) -> Signal {
        return lead.array() + highPass(lead, ecgRateHz, 3).array() * (between - 1);
    }));
    NoiseColour colour{.levels = levelsOf(bins, recorder), .recorder = recorder};
    bins.array() /= gainsOf(colour).array();
    for (Index band = 0; band < 3; ++band) {
        constexpr float shrinkage = 0.02F; // Wander has hardly more bins than there are leads.
        Frames part = bins.middleRows(couplingEdges.at(band),
                                      couplingEdges.at(band + 1) - couplingEdges.at(band));
        for (auto lead : part.colwise())
            lead.normalize();
        LeadMatrix correlations = (1 - shrinkage) * (part.transpose() * part);
        correlations.diagonal().setOnes();
        const LeadMatrix logarithm =
            withEigenvalues(correlations, [](float value) { return std::log(value); });
        forEachCoupling(band, [&](Index coupling, Index one, Index other) {
            colour.couplings[coupling] = logarithm(one, other);
        });
    }
    return colour;
}

Signal recorderSpectrumOf(const std::vector<Frames>& rests) {
    constexpr float medianOfNormal = 0.6745F;
    constexpr Index singleBins = 8;
    Frames sizes(noiseBinCount, independentLeadCount * std::ssize(rests));
    for (Index first = 0; const Frames& rest : rests) {
        const Frames bins = cosineSpectrum(rest);
        const NoiseColour colour{levelsOf(bins, Signal::Ones(noiseBinCount))};
        sizes.middleCols(first, independentLeadCount) =
            bins.cwiseQuotient(gainsOf(colour)).cwiseAbs();
        first += independentLeadCount;
    }
    const Signal each = Signal::NullaryExpr(noiseBinCount, [&](Index bin) {
        return std::max(0.01F, static_cast<float>(median(sizes.row(bin))) / medianOfNormal);
    });
    Signal smooth(noiseBinCount);
    smooth << 0.1F, each.segment(1, singleBins - 1),
        movingMean(each.tail(noiseBinCount - singleBins), 3);
    return smooth;
}

Frames whitenedBy(const NoiseColour& colour, const Frames& leads) {
    Frames bins = cosineSpectrum(leads).cwiseQuotient(gainsOf(colour));
    mixLeads(bins, colour.couplings, true);
    return leadsOfCosineSpectrum(bins);
}

Frames colouredBy(const NoiseColour& colour, const Frames& leads) {
    Frames bins = cosineSpectrum(leads);
    mixLeads(bins, colour.couplings, false);
    return leadsOfCosineSpectrum(bins.cwiseProduct(gainsOf(colour)));
}

Frames bandLimited(const Frames& leads, float fromHz) {
    constexpr float silentHz = 49.2F;
    const Eigen::ArrayXf along =
        (Eigen::ArrayXf::LinSpaced(noiseBinCount, 0, ecgRateHz / 2) - fromHz) / (silentHz - fromHz);
    const Signal gains = (1 + (pi * along.max(0).min(1)).cos()) / 2;
    return leadsOfCosineSpectrum(gains.asDiagonal() * cosineSpectrum(leads));
}

} // namespace atrialab
