#include "mapping/methods/low_rank.h"

#include "base/random.h"

namespace atrialab {
namespace {

constexpr Index completionRank = 12;
using Gram = Eigen::Matrix<float, completionRank, completionRank>;

} // namespace

LowRank::LowRank(const ReconstructionInput& input, const Visits& visits) {
    const Observations& observations = input.observations;
    const std::vector<int> sites = visitedNodes(visits);
    const Frames measured = valuesIn(visits, {0, observations.frameCount},
                                     observations.nodeCount)(Eigen::indexing::all, sites);
    const Frames values = measured.array().isNaN().select(0, measured);
    const std::vector<SiteRun> runs = siteRuns(measured);

    Random random(1);
    Frames atSites = Frames::NullaryExpr(completionRank, values.cols(),
                                         [&] { return static_cast<float>(random.normal()); });
    courses_.setZero(values.rows(), completionRank);
    // Both ridges together shrink each singular value by this, about a tenth of that of noise.
    const float ridge = 0.1F * std::sqrt(static_cast<float>(values.rows()));
    for (int round = 0; round < 8; ++round) {
        std::vector<Gram> grams(sites.size(), ridge * Gram::Identity());
        for (const auto& [frames, present] : runs) {
            const Frames patterns = atSites(Eigen::indexing::all, present);
            const Gram gram = patterns * patterns.transpose() + ridge * Gram::Identity();
            auto courses = courses_.middleRows(frames.first, frames.size());
            courses = values(Eigen::seqN(frames.first, frames.size()), present).eval() *
                      Frames(gram.llt().solve(patterns)).transpose();
            const Gram courseGram = courses.transpose() * courses;
            for (const int site : present)
                grams[site] += courseGram;
        }
        atSites = courses_.transpose() * values;
        for (Index site = 0; site < atSites.cols(); ++site)
            atSites.col(site) = grams[site].llt().solve(atSites.col(site).eval());
    }
    patterns_ = Kriging(input.space, input.valueCovariance, sites).estimate(atSites);
    patterns_(Eigen::indexing::all, sites) = atSites;
}

} // namespace atrialab
