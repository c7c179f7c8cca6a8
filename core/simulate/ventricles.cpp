#include "simulate/ventricles.h"

namespace atrialab {

std::vector<double> ventricularBeatsS(const std::vector<double>& atrialBeatsS, double durationS,
                                      Random& random) {
    constexpr double conductionS = 0.16;
    std::vector<double> beatsS;
    double readyS = random.uniform(0, 0.5);
    while (atrialBeatsS.empty() && readyS < durationS) {
        beatsS.push_back(readyS + conductionS);
        readyS += random.uniform(0.5, 1);
    }
    // The node passes every sinus beat, and blocks some of a tachycardia's.
    const bool fast = static_cast<double>(atrialBeatsS.size()) > 2 * durationS + 1;
    for (const double atrialS : atrialBeatsS) {
        if (fast && atrialS < readyS)
            continue;
        beatsS.push_back(atrialS + conductionS);
        readyS = atrialS + random.uniform(0.45, 0.85);
    }
    return beatsS;
}

Signal ventricularSignal(const Recording& recording, const std::vector<double>& beatsS,
                         const std::vector<VentricularWave>& waves) {
    const Timeline& timeline = recording.timeline;
    Signal lead = Signal::Zero(recording.sampleCount());
    const auto addWave = [&](double centreS, double widthS, double height) {
        const Index end = std::min(lead.size(), timeline.nearestSample(centreS + 6 * widthS));
        for (Index sample = std::max<Index>(0, timeline.nearestSample(centreS - 6 * widthS));
             sample < end; ++sample)
            lead[sample] += static_cast<float>(
                height * std::exp(-0.5 * std::pow((timeline.timeS(sample) - centreS) / widthS, 2)));
    };
    for (const double beatS : beatsS)
        for (const auto& [delayS, widthS, height] : waves)
            addWave(beatS + delayS, widthS, height);
    return lead;
}

} // namespace atrialab
