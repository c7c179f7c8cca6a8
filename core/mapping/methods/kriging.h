#pragma once

#include "study/arrays.h"
#include "study/origin.h"

namespace atrialab {

/// [node, axis] coordinates in mm, from `unfold`.
using NodeSpace = Eigen::MatrixXf;

/// How alike a signal of unit variance is at two places.
struct Covariance {
    /// `Wave` turns negative half a wavelength away, as travelling waves do.
    enum class Shape { Matern, Gaussian, Wave };

    Shape shape = Shape::Matern;
    float lengthMm = 15;
    float nugget = 0.05F; ///< The share of variance that even the nearest neighbour lacks.
};

Provenance describe(const Covariance& covariance);

/// [from, to], without the nugget.
Eigen::MatrixXf covariancesBetween(const NodeSpace& from, const NodeSpace& to,
                                   const Covariance& covariance);

/// Frames in which the same nodes are measured.
struct SiteRun {
    Span frames;
    std::vector<int> sites;
};

/// `values` is [frame, node], with NaN where nothing was measured.
std::vector<SiteRun> siteRuns(const Frames& values);

/// The most likely covariance for some windows of [frame, node] values.
Covariance fitCovariance(const NodeSpace& space, const std::vector<Frames>& windows);

/// Simple kriging with zero mean, from one set of sites to every node.
class Kriging {
public:
    Kriging(const NodeSpace& space, const Covariance& covariance, const std::vector<int>& sites);

    /// From [row, site] to [row, node].
    Frames estimate(const Frames& atSites) const;

    /// The share of each node's variance that the sites explain.
    Eigen::RowVectorXf certainty() const;

private:
    Eigen::MatrixXf toNodes_; ///< [site, node] covariances.
    Eigen::LLT<Eigen::MatrixXf> amongSites_;
};

/// A node's nearest sites, with positive weights that sum to one. A site has only itself.
struct NearSites {
    static constexpr int count = 4;
    std::array<int, count> nodes{};
    std::array<float, count> weights{};
    float nearestMm = 0;
};

/// For each node; `sites` must not be empty.
std::vector<NearSites> findNearSites(const NodeSpace& space, const std::vector<int>& sites);

} // namespace atrialab
