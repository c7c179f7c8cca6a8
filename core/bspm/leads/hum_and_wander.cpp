#include "bspm/leads/hum_and_wander.h"

#include "base/statistics.h"
#include "bspm/leads/spectra.h"
#include "bspm/products.h"

namespace atrialab {
namespace {

/// [sample, term]: the first powers of time.
Frames powersOfTime(Index sampleCount, Index terms) {
    const Signal time = Signal::LinSpaced(sampleCount, -1, 1);
    Frames powers = Frames::Ones(sampleCount, terms);
    for (Index term = 1; term < terms; ++term)
        powers.col(term) = powers.col(term - 1).cwiseProduct(time);
    return powers;
}

/// What a weighted least-squares fit of the [sample, wave] waves leaves.
Frames lessFitOf(const Frames& leads, const Frames& waves, const Signal& weights) {
    const Eigen::MatrixXd weighted = (weights.asDiagonal() * waves).cast<double>().transpose();
    const Eigen::MatrixXd products = weighted * waves.cast<double>();
    const Frames fitting =
        Eigen::MatrixXd(products.ldlt().solve(weighted)).cast<float>().transpose();
    return leads - rowProducts(waves, columnProducts(leads, fitting));
}

/// Where a line within `reachHz` of `hz` lies, if it stands out from its sides.
std::optional<double> lineNear(const Eigen::ArrayXf& spectrum, double hz, double reachHz) {
    constexpr double sideHz = 7;
    if (hz < 2 * sideHz || hz + sideHz >= windowClock.rateHz / 2)
        return std::nullopt;
    Index peak = 0;
    const float height = between(spectrum, hz - reachHz, hz + reachHz).maxCoeff(&peak);
    if (!(height > 5 * quantile(between(spectrum, hz - sideHz, hz + sideHz), 0.7)))
        return std::nullopt;
    peak += binAt(hz - reachHz);
    const Eigen::Array3f heights = spectrum.segment<3>(peak - 1).sqrt();
    const double towards = heights[2] > heights[0] ? 1 : -1;
    const double neighbour = std::max(heights[0], heights[2]);
    return spectrumBinHz *
           (static_cast<double>(peak) + towards * neighbour / (neighbour + heights[1]));
}

} // namespace

Frames withoutWander(const Frames& leads) {
    return lessFitOf(leads, powersOfTime(leads.rows(), std::clamp<Index>(leads.rows() / 250, 1, 8)),
                     Signal::Ones(leads.rows()));
}

Frames withoutHum(Frames leads, double recordedRateHz) {
    const Eigen::ArrayXf spectrum = powerSpectrum(leads);
    const Frames swell = powersOfTime(leads.rows(), std::clamp<Index>(leads.rows() / 400, 1, 5));
    for (const int multiple : {1, 2, 3, 4}) {
        for (const double gridHz : {50, 60}) {
            const auto hz =
                lineNear(spectrum, std::abs(std::remainder(multiple * gridHz, recordedRateHz)),
                         0.2 + 0.4 * multiple);
            if (!hz)
                continue;
            Frames waves(leads.rows(), 2 * swell.cols());
            for (Index sample = 0; sample < leads.rows(); ++sample) {
                const double angle = 2 * pi * *hz * windowClock.secondsIn(sample);
                waves.row(sample) << static_cast<float>(std::cos(angle)) * swell.row(sample),
                    static_cast<float>(std::sin(angle)) * swell.row(sample);
            }
            // Unfaded ends would leak slow waves into the fit.
            leads = lessFitOf(leads, waves, fadeOver(leads.rows()));
        }
    }
    return leads;
}

} // namespace atrialab
