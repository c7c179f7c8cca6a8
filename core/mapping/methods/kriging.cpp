#include "mapping/methods/kriging.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace atrialab {
namespace {

/// [from, to]
Eigen::ArrayXXf distancesMm(const NodeSpace& from, const NodeSpace& to) {
    Eigen::MatrixXf squared = -2 * from * to.transpose();
    squared.colwise() += from.rowwise().squaredNorm();
    squared.rowwise() += to.rowwise().squaredNorm().transpose();
    return squared.array().max(0).sqrt();
}

Eigen::MatrixXf covarianceAt(const Covariance& covariance, const Eigen::ArrayXXf& distances) {
    // The cap keeps far covariances from becoming denormal, and slow.
    const Eigen::ArrayXXf r = (distances / covariance.lengthMm).min(9) + 1e-4F;
    const float shared = 1 - covariance.nugget;
    switch (covariance.shape) {
    case Covariance::Shape::Matern:
        return shared * (1 + std::numbers::sqrt3_v<float> * r) *
               (-std::numbers::sqrt3_v<float> * r).exp();
    case Covariance::Shape::Gaussian:
        return shared * (-0.5F * r.square()).max(-18).exp();
    case Covariance::Shape::Wave:
        break;
    }
    return shared * (1.4F * r).sin() / (1.4F * r) * (-0.16F * r.square()).exp();
}

Eigen::LLT<Eigen::MatrixXf> factorise(Eigen::MatrixXf amongSites, float nugget) {
    // The wave shape is valid in three dimensions, and only nearly so in the unfolded space.
    amongSites.diagonal().array() += nugget;
    Eigen::LLT<Eigen::MatrixXf> factor(amongSites);
    while (factor.info() != Eigen::Success ||
           factor.matrixLLT().diagonal().cwiseAbs2().minCoeff() < 0.9F * nugget) {
        amongSites.diagonal().array() += nugget;
        factor.compute(amongSites);
        nugget *= 1.5F;
        if (nugget > 10)
            break;
    }
    return factor;
}

/// Measurements at one set of sites.
struct Sample {
    Eigen::ArrayXXf distances;
    Eigen::MatrixXf values; ///< [site, frame]
};

std::vector<Sample> drawSamples(const NodeSpace& space, const std::vector<Frames>& windows) {
    constexpr Index mostSites = 100;
    constexpr Index framesPerRun = 12;
    constexpr Index runsPerWindow = 3;
    std::map<std::vector<int>, Eigen::MatrixXf> bySites;
    for (const Frames& window : windows) {
        std::vector<SiteRun> runs = siteRuns(window);
        std::erase_if(runs, [](const SiteRun& run) { return run.sites.size() < 2; });
        std::ranges::stable_sort(runs, std::greater{},
                                 [](const SiteRun& run) { return run.frames.size(); });
        runs.resize(std::min(std::ssize(runs), runsPerWindow));
        for (auto& [frames, sites] : runs) {
            if (std::ssize(sites) > mostSites) { // A compact subset keeps their spacing.
                const int centre = sites[sites.size() / 2];
                std::ranges::sort(sites, {}, [&](int site) {
                    return (space.row(site) - space.row(centre)).norm();
                });
                sites.resize(mostSites);
            }
            const Eigen::MatrixXf added =
                window(Eigen::seq(frames.first, frames.end - 1, frames.size() / framesPerRun + 1),
                       sites)
                    .transpose();
            Eigen::MatrixXf& values = bySites[sites];
            values.conservativeResize(added.rows(), values.cols() + added.cols());
            values.rightCols(added.cols()) = added;
        }
    }
    std::vector<Sample> samples;
    samples.reserve(bySites.size());
    for (const auto& [sites, values] : bySites)
        samples.push_back(
            {distancesMm(space(sites, Eigen::indexing::all), space(sites, Eigen::indexing::all)),
             values});
    return samples;
}

/// Twice the negative log-likelihood, less a constant.
double misfit(const Covariance& covariance, const std::vector<Sample>& samples) {
    double sum = 0;
    for (const Sample& sample : samples) {
        const auto factor =
            factorise(covarianceAt(covariance, sample.distances), covariance.nugget);
        sum += factor.matrixL().solve(sample.values).squaredNorm() +
               2 * static_cast<double>(sample.values.cols()) *
                   factor.matrixLLT().diagonal().array().log().sum();
    }
    return sum;
}

std::vector<Covariance> neighboursOf(const Covariance& centre, float stride) {
    std::vector<Covariance> neighbours;
    for (const float factor : {stride, 1 / stride}) {
        neighbours.push_back(
            {centre.shape, std::clamp(centre.lengthMm * factor, 1.0F, 200.0F), centre.nugget});
        neighbours.push_back({centre.shape, centre.lengthMm,
                              std::clamp(centre.nugget * factor * factor * factor, 0.005F, 0.9F)});
    }
    return neighbours;
}

} // namespace

Provenance describe(const Covariance& covariance) {
    return {{"length_mm", fmt::format("{:.1f}", covariance.lengthMm)},
            {"nugget", fmt::format("{:.3f}", covariance.nugget)}};
}

Eigen::MatrixXf covariancesBetween(const NodeSpace& from, const NodeSpace& to,
                                   const Covariance& covariance) {
    return covarianceAt(covariance, distancesMm(from, to));
}

std::vector<SiteRun> siteRuns(const Frames& values) {
    std::vector<SiteRun> runs;
    std::vector<int> sites;
    for (Index frame = 0; frame < values.rows(); ++frame) {
        sites.clear();
        for (int node = 0; node < values.cols(); ++node)
            if (!std::isnan(values(frame, node)))
                sites.push_back(node);
        if (runs.empty() || runs.back().sites != sites)
            runs.push_back({{frame, frame}, sites});
        ++runs.back().frames.end;
    }
    return runs;
}

Covariance fitCovariance(const NodeSpace& space, const std::vector<Frames>& windows) {
    const std::vector<Sample> samples = drawSamples(space, windows);
    Covariance best;
    double leastMisfit = misfit(best, samples);
    for (const auto shape :
         {Covariance::Shape::Matern, Covariance::Shape::Gaussian, Covariance::Shape::Wave}) {
        Covariance current{shape, best.lengthMm, best.nugget};
        double currentMisfit = misfit(current, samples);
        for (const float stride : {1.35F, 1.12F}) {
            for (bool improved = true; std::exchange(improved, false);) {
                for (const Covariance& next : neighboursOf(current, stride)) {
                    if (const double nextMisfit = misfit(next, samples);
                        nextMisfit < currentMisfit) {
                        current = next;
                        currentMisfit = nextMisfit;
                        improved = true;
                        break;
                    }
                }
            }
        }
        if (currentMisfit < leastMisfit) {
            best = current;
            leastMisfit = currentMisfit;
        }
    }
    return best;
}

Kriging::Kriging(const NodeSpace& space, const Covariance& covariance,
                 const std::vector<int>& sites)
    : toNodes_(covariancesBetween(space(sites, Eigen::indexing::all), space, covariance)),
      amongSites_(factorise(toNodes_(Eigen::indexing::all, sites), covariance.nugget)) {}

Frames Kriging::estimate(const Frames& atSites) const {
    return amongSites_.solve(atSites.transpose()).transpose() * toNodes_;
}

Eigen::RowVectorXf Kriging::certainty() const {
    return amongSites_.matrixL().solve(toNodes_).colwise().squaredNorm().cwiseMin(1);
}

std::vector<NearSites> findNearSites(const NodeSpace& space, const std::vector<int>& sites) {
    const Eigen::ArrayXXf distances = distancesMm(space(sites, Eigen::indexing::all), space);
    const Index count = std::min<Index>(NearSites::count, std::ssize(sites));
    std::vector<NearSites> found(space.rows());
    std::vector<int> order(sites.size());
    for (Index node = 0; node < space.rows(); ++node) {
        std::iota(order.begin(), order.end(), 0);
        std::ranges::partial_sort(order, order.begin() + count, {},
                                  [&](int site) { return distances(site, node); });
        NearSites& near = found[node];
        near.nodes.fill(sites[order[0]]);
        near.nearestMm = distances(order[0], node);
        float total = 0;
        for (Index rank = 0; rank < count; ++rank) {
            const float inverse = 1 / (distances(order[rank], node) + 0.1F);
            near.nodes[rank] = sites[order[rank]];
            total += near.weights[rank] = inverse * inverse;
        }
        for (float& weight : near.weights)
            weight /= total;
    }
    return found;
}

} // namespace atrialab
