#include "bspm/training/real_interference.h"

#include "base/parallel.h"
#include "bspm/forward/heart.h"
#include "bspm/leads/components.h"
#include "bspm/leads/conditioning.h"
#include "bspm/rhythm/surface_beats.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

/// Each QRS complex as it was recorded, and between them the mean ST-T. Empty for an ECG with
/// beats of several shapes, on which no mechanism is given.
Frames ventricularWavesOf(const Ecg& ecg) {
    constexpr Index waveCount = 4;
    const SurfaceBeats found = findSurfaceBeats(ecg.millivolts, ecgRateHz);
    if (!found.areVentricular || found.leads.cols() < ecgLeadCount ||
        std::ranges::count(found.beats, true, &Beat::unusual) > 0)
        return {};
    const Frames leads = found.leads - outsideQrs(found.beats, found.leads.rows()).asDiagonal() *
                                           withoutQrst(found.leads, ecgRateHz, found.beats);
    const Frames waves = PrincipalAxes(leads).project(leads, waveCount);
    constexpr Index fadedEnd = 60;
    return waves.middleRows(fadedEnd, waves.rows() - 2 * fadedEnd);
}

} // namespace

void RealInterference::takeVentriclesOf(const std::vector<Ecg>& ecgs) {
    ventricles.resize(ecgs.size());
    parallelFor(std::ssize(ecgs), [&](Index index) {
        if (ecgs[index].fibrillating.value_or(false))
            ventricles[index] = ventricularWavesOf(ecgs[index]);
    });
    std::erase_if(ventricles, [](const Frames& waves) { return waves.size() == 0; });
    if (ventricles.empty())
        throw Error("none of the ECGs is a clean one in AF, so they have no QRST to lend; label "
                    "those in AF as AFIB");
}

Frames RealInterference::drawVentricles(Random& random) const {
    if (ventricles.empty())
        return {};
    const Frames& whole = ventricles[random.below(std::ssize(ventricles))];
    constexpr double step = ecgRateHz / HeartSources::rateHz;
    const Frames waves =
        resampledLeads(whole, step, std::lround(static_cast<double>(whole.rows()) / step));
    return waves.middleRows(random.below(waves.rows() - windowSamples), windowSamples) /
           whole.col(0).cwiseAbs().maxCoeff();
}

Frames RealInterference::drawNoise(Index sampleCount, Index leadCount, Random& random) const {
    Frames leads(sampleCount, leadCount);
    // It is kept at twice the leads' rate, and holds next to nothing in that upper half.
    for (auto lead : leads.colwise())
        lead = static_cast<float>(random.logUniform(0.4, 2)) *
               drawStretch(noises[random.below(std::ssize(noises))], 2 * sampleCount,
                           random)(Eigen::seqN(0, sampleCount, 2));
    return leads;
}

} // namespace atrialab
