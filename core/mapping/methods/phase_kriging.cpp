#include "mapping/methods/phase_kriging.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "mapping/methods/baselines.h"
#include "signal/cycle.h"

#include <memory>

namespace atrialab {
namespace {

/// The visits again, with the unit phasors of their analytic signals.
std::vector<Visit> withUnitPhasors(const Observations& observations) {
    std::vector<Visit> visits = observations.visits;
    parallelFor(std::ssize(visits), [&](Index index) {
        Visit& visit = visits[index];
        // A shorter visit keeps the phasors that were fitted to its channel's whole stretch.
        if (observations.cyclesPerFrame * static_cast<double>(visit.values.size()) > 3)
            visit.phasors = analyticSignal(visit.values, observations.cyclesPerFrame);
        visit.phasors.array() /= visit.phasors.array().abs() + 1e-9F;
    });
    return visits;
}

/// Phasors that were measured at once.
struct PhasorSample {
    NodeSpace sites;
    Eigen::MatrixXcf phasors; ///< [site, frame]
};

std::vector<PhasorSample> drawPhasorSamples(const ReconstructionInput& input,
                                            const Visits& visits) {
    constexpr Index sampleCount = 10;
    constexpr std::size_t mostSites = 100;
    std::vector<PhasorSample> samples;
    for (Index sample = 0; sample < sampleCount; ++sample) {
        const Span around = visits[(2 * sample + 1) * visits.size() / (2 * sampleCount)]->frames();
        const Index first = around.first + sample * around.size() / sampleCount;
        const auto [real, imaginary] = phasorsIn(visits, {first, first + 40}, input.space.rows());
        auto [frames, sites] = std::ranges::max(siteRuns(real), {}, [](const SiteRun& run) {
            return run.frames.size() * std::ssize(run.sites);
        });
        if (sites.size() < 3)
            continue;
        std::ranges::sort(sites, {}, [&, centre = sites[0]](int site) {
            return (input.space.row(site) - input.space.row(centre)).norm();
        });
        sites.resize(std::min(mostSites, sites.size()));
        const auto rows = Eigen::seq(frames.first, frames.end - 1, 3);
        samples.push_back(
            {input.space(sites, Eigen::indexing::all),
             (real(rows, sites) + std::complex<float>(0, 1) * imaginary(rows, sites)).transpose()});
    }
    return samples;
}

/// The mean angle between a site's phasor and that kriged from the others (Dubrule 1983).
double leaveOneOutRadians(const Covariance& covariance, const std::vector<PhasorSample>& samples) {
    Mean error;
    for (const auto& [sites, phasors] : samples) {
        Eigen::MatrixXf among = covariancesBetween(sites, sites, covariance);
        among.diagonal().array() += covariance.nugget;
        const Eigen::MatrixXf inverse = among.inverse();
        const Eigen::MatrixXf weights = Eigen::MatrixXf::Identity(sites.rows(), sites.rows()) -
                                        inverse.diagonal().cwiseInverse().asDiagonal() * inverse;
        const Eigen::ArrayXXcf agreement =
            (weights * phasors).array() * phasors.array().conjugate();
        error.add(agreement.arg().abs().mean(), static_cast<double>(phasors.size()));
    }
    return error.value();
}

Covariance bestPhasorCovariance(const std::vector<PhasorSample>& samples) {
    std::vector<Covariance> candidates;
    for (const auto shape : {Covariance::Shape::Matern, Covariance::Shape::Gaussian})
        for (const float lengthMm : {14.0F, 7.0F, 10.0F, 12.0F, 17.0F, 21.0F, 28.0F, 40.0F})
            for (const float nugget : {0.05F, 0.2F})
                candidates.push_back({shape, lengthMm, nugget});
    std::vector<double> errors(candidates.size());
    parallelFor(std::ssize(candidates), [&](Index index) {
        errors[index] = leaveOneOutRadians(candidates[index], samples);
    });
    return candidates[std::ranges::min_element(errors) - errors.begin()];
}

Prediction krigePhase(const ReconstructionInput& input, const Covariance& covariance,
                      const Visits& visits, Span span) {
    const auto [real, imaginary] = phasorsIn(visits, span, input.space.rows());
    Frames estimate = Frames::Zero(real.rows(), real.cols());
    Frames certainty = estimate;
    for (const auto& [frames, sites] : siteRuns(real)) {
        if (sites.empty())
            continue;
        const auto rows = Eigen::seqN(frames.first, frames.size());
        const Kriging kriging(input.space, covariance, sites);
        const Eigen::ArrayXXf cosines = kriging.estimate(real(rows, sites));
        const Eigen::ArrayXXf sines = kriging.estimate(imaginary(rows, sites));
        estimate(rows, Eigen::indexing::all) = std::numbers::sqrt2_v<float> * cosines /
                                               (cosines.square() + sines.square() + 1e-20F).sqrt();
        certainty(rows, Eigen::indexing::all).rowwise() = kriging.certainty();
    }
    return withNormalInterval(estimate, certainty);
}

} // namespace

FittedMethod fitPhaseKriging(const ReconstructionInput& input) {
    const auto unit = std::make_shared<const Observations>(
        Observations{.visits = withUnitPhasors(input.observations)});
    const Covariance covariance = bestPhasorCovariance(drawPhasorSamples(input, unit->all()));
    const Method method = [&input, unit, covariance](const Visits& visible) -> Predictor {
        Visits own;
        for (const Visit* visit : visible)
            own.push_back(&unit->visits[visit - input.observations.visits.data()]);
        return [&input, unit, covariance, own](Span frames) {
            return krigePhase(input, covariance, own, frames);
        };
    };
    return {method, describe(covariance)};
}

} // namespace atrialab
