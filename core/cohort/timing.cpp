#include "cohort/timing.h"

#include "geometry/projection.h"
#include "mapping/layers/activation_times.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

bool isShownAt(const SurfaceMap& map, Index node, double timeS) {
    const Index frame = map.timeline.nearestSample(timeS);
    return frame >= 0 && frame < map.frameCount() && map.supportAt(frame, node) >= minimumSupport;
}

} // namespace

double offsetS(const ActivationTrain& train, double timeS) {
    const auto next = std::ranges::lower_bound(train, timeS);
    const double later = next == train.end() ? 1e3 : *next - timeS;
    const double earlier = next == train.begin() ? -1e3 : *std::prev(next) - timeS;
    return later < -earlier ? later : earlier;
}

double timingErrorMs(const std::vector<ActivationTrain>& estimated,
                     const std::vector<ActivationTrain>& truth, const ActivationFilter& counts) {
    const auto errorAt = [&](double lagS) {
        Mean error;
        for (Index place = 0; place < std::ssize(truth); ++place) {
            const auto add = [&](const ActivationTrain& from, const ActivationTrain& to,
                                 double shiftS) {
                for (const double timeS : from)
                    if (counts(place, timeS))
                        error.add(std::min<double>(missedActivationMs,
                                                   1000 * std::abs(offsetS(to, timeS + shiftS))));
            };
            add(truth[place], estimated[place], lagS);
            add(estimated[place], truth[place], -lagS);
        }
        return error.weight() > 0 ? error.value() : notMeasured;
    };
    double bestS = 0;
    double least = errorAt(0);
    for (const double strideS : {0.016, 0.004, 0.001}) {
        const double centreS = bestS;
        for (const int steps : {-3, -2, -1, 1, 2, 3}) {
            if (const double error = errorAt(centreS + steps * strideS); error < least) {
                least = error;
                bestS = centreS + steps * strideS;
            }
        }
    }
    return least;
}

TissueAtNodes::TissueAtNodes(const SurfaceMap& truth, const SurfaceMap& map)
    : timeline_(truth.timeline), potentials_(truth.frameCount(), map.mesh.vertexCount()) {
    const std::vector<SurfacePoint> places = Projector(truth.mesh).project(map.mesh.vertices);
    Eigen::ArrayXd heights(potentials_.cols());
    for (Index node = 0; node < potentials_.cols(); ++node) {
        const Signal potential =
            truth.values(Eigen::indexing::all, places[node].corners) * places[node].weights;
        const double low = quantile(potential, 0.01);
        heights[node] = quantile(potential, 0.99) - low;
        potentials_.col(node) = (potential.array() - low) / heights[node];
    }
    const double scar = 0.4 * median(heights);
    for (Index node = 0; node < potentials_.cols(); ++node)
        if (heights[node] < scar)
            potentials_.col(node).fill(notMeasured);
    activations_ = ActivationTimes(potentials_, timeline_).timesS;
}

double TissueAtNodes::timingErrorMs(const SurfaceMap& map, const SurfaceMap* shown) const {
    constexpr double marginS = 0.15;
    const double fromS = map.timeline.startS + marginS;
    const double untilS = map.timeline.timeS(map.frameCount()) - marginS;
    return atrialab::timingErrorMs(ActivationTimes(map.values, map.timeline).timesS, activations_,
                                   [&](Index node, double timeS) {
                                       return fromS < timeS && timeS < untilS &&
                                              !activations_[node].empty() &&
                                              (shown == nullptr || isShownAt(*shown, node, timeS));
                                   });
}

std::array<double, 2> TissueAtNodes::intervalCoverage(const SurfaceMap& map) const {
    const std::vector<ActivationTrain> earliest = ActivationTimes(map.upper, map.timeline).timesS;
    const std::vector<ActivationTrain> latest = ActivationTimes(map.lower, map.timeline).timesS;
    const Eigen::RowVectorXf measuredShare = measuredMask(map).cast<float>().colwise().mean();
    Mean times;
    Mean potentials;
    for (Index node = 0; node < potentials_.cols(); ++node) {
        if (measuredShare[node] > 0 || activations_[node].empty())
            continue;
        for (const double timeS : activations_[node]) {
            const double earlyS = offsetS(earliest[node], timeS);
            const double lateS = offsetS(latest[node], timeS);
            if (isShownAt(map, node, timeS))
                times.add(earlyS <= 0 && lateS >= 0 && lateS - earlyS < 0.06 ? 1 : 0);
        }
        for (Index frame = 0; frame < potentials_.rows(); ++frame) {
            const Index own = map.timeline.nearestSample(timeline_.timeS(frame));
            const float truth = potentials_(frame, node);
            if (isShownAt(map, node, timeline_.timeS(frame)))
                potentials.add(map.lower(own, node) <= truth && truth <= map.upper(own, node) ? 1
                                                                                              : 0);
        }
    }
    if (times.weight() == 0)
        return {notMeasured, notMeasured};
    return {times.value(), potentials.value()};
}

} // namespace atrialab
