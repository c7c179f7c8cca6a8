#include "mapping/methods/cycle_template.h"

namespace atrialab {
namespace {

std::vector<NearSites> nearVisited(const NodeSpace& space, const Visits& visits) {
    return visits.empty() ? std::vector(space.rows(), NearSites{.nearestMm = 100})
                          : findNearSites(space, visitedNodes(visits));
}

Eigen::VectorXcf meanLags(const ReconstructionInput& input, const Visits& visits,
                          const Eigen::VectorXcf& turnedBack) {
    Eigen::VectorXcf lags = Eigen::VectorXcf::Zero(input.space.rows());
    if (visits.empty())
        return lags;
    const Eigen::VectorXf frames = framesAtNodes(visits, lags.size());
    for (const Visit* visit : visits)
        lags[visit->node] += lagOf(*visit, visit->frames(), turnedBack) *
                             (static_cast<float>(visit->values.size()) / frames[visit->node]);
    const std::vector<int> sites = visitedNodes(visits);
    Frames atSites(2, sites.size());
    atSites << lags(sites).real().transpose(), lags(sites).imag().transpose();
    const Frames kriged = Kriging(input.space, input.phasorCovariance, sites).estimate(atSites);
    for (Index node = 0; node < lags.size(); ++node)
        if (frames[node] == 0)
            lags[node] = {kriged(0, node), kriged(1, node)};
    return lags;
}

} // namespace

CycleTemplate::CycleTemplate(const ReconstructionInput& input, const Visits& visits)
    : visits_(withPhase(visits)), near_(nearVisited(input.space, visits_)),
      clock_(trackClock(input.observations, visits_)), turnedBack_(turnBack(clock_.radians)),
      lags_(meanLags(input, visits_, turnedBack_)), lagRadians_(lags_.array().arg()),
      shapes_(
          input.observations, visits_,
          [&](const Visit& visit, Index sample) {
              return clock_.radians[visit.firstFrame + sample] + lagRadians_[visit.node];
          },
          near_) {}

} // namespace atrialab
