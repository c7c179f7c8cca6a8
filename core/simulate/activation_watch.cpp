#include "simulate/activation_watch.h"

namespace atrialab {

void ActivationWatch::see(const Eigen::Ref<const Eigen::VectorXf>& potential, double timeMs) {
    constexpr float firing = 0.45F;
    constexpr float recovered = 0.25F;
    timesMs_.resize(potential.size());
    excited_.resize(potential.size(), 1);
    for (Index vertex = 0; vertex < potential.size(); ++vertex) {
        const bool now = potential[vertex] > (excited_[vertex] != 0 ? recovered : firing);
        if (now && excited_[vertex] == 0)
            timesMs_[vertex].push_back(std::lerp(
                lastMs_, timeMs, (firing - last_[vertex]) / (potential[vertex] - last_[vertex])));
        excited_[vertex] = now ? 1 : 0;
    }
    last_ = potential;
    lastMs_ = timeMs;
}

double ActivationWatch::cycleMs(Index vertex) const {
    const std::vector<double>& times = timesMs_[vertex];
    return times.size() < 2
               ? notMeasured
               : (times.back() - times.front()) / static_cast<double>(times.size() - 1);
}

} // namespace atrialab
