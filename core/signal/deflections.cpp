#include "signal/deflections.h"

#include "base/statistics.h"
#include "signal/filters.h"
#include "signal/recomposition.h"

namespace atrialab {

std::vector<double> deflectionTimesS(const Signal& electrogram, const Timeline& timeline,
                                     SignalType type) {
    const Index smoothing = timeline.samplesIn(type == SignalType::Bipolar ? 0.006 : 0.002);
    const Signal strength = transformStretches(electrogram, [&](const Signal& stretch) {
        return movingMean(movingMean(deflectionStrength(stretch, timeline.rateHz, type), smoothing),
                          smoothing);
    });
    const Index refractory = timeline.samplesIn(0.07);
    const double threshold = std::max(quantile(strength, 0.99) / 3, 3 * median(strength));
    std::vector<double> timesS;
    for (Index sample = 0; sample < strength.size(); ++sample) {
        const Span around =
            overlap({sample - refractory, sample + refractory + 1}, {0, strength.size()});
        if (strength[sample] > threshold &&
            strength[sample] ==
                strength.segment(around.first, around.size()).maxCoeff<Eigen::PropagateNumbers>()) {
            timesS.push_back(timeline.timeS(sample));
            sample += refractory;
        }
    }
    return timesS;
}

} // namespace atrialab
