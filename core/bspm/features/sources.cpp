#include "bspm/features/sources.h"

#include "bspm/leads/noise_floor.h"

namespace atrialab {

AtrialSources sourcesOf(const AtrialLeads& atrial, Index componentCount) {
    constexpr double leastBandwidthHz = 20;
    const Index leadCount = atrial.leads.cols();
    if (leadCount < fewestLeads)
        return {.objection = fmt::format("there are fewer than {} good leads", fewestLeads)};
    if (atrial.ventricles.haveSeveralShapes)
        return {.objection =
                    "there are QRS complexes of several shapes, which cannot be cancelled"};
    const Frames leads = atrial.leads.normalized();
    const PrincipalAxes axes(leads);
    if (!(axes.shareOf(1) < 0.9995))
        return {.objection = "all leads show one and the same wave"};
    // Seen from the skin, the atrium is mostly a dipole, which has three components.
    if (const double byChance = 3 / static_cast<double>(leadCount);
        !(axes.shareOf(3) > std::lerp(byChance, 1.0, 0.3) - 1e-3))
        return {.objection = "the leads have too little in common, as in noise"};
    const NoiseFloor noise(leads, axes);
    const double bandwidthHz = std::min(atrial.bandwidthHz, noise.bandwidthHz());
    if (bandwidthHz < leastBandwidthHz)
        return {.objection = fmt::format("the leads hold nothing above {} Hz", leastBandwidthHz)};

    const Frames signals =
        noise.restored(componentCount == withoutPca ? leads : axes.project(leads, componentCount));
    const Eigen::ArrayXf spectrum = static_cast<float>(signals.cols()) * powerSpectrum(signals);
    const float noiseLevel = noise.varianceIn(signals.cols());
    const float all = between(spectrum, 0, 40).sum();
    const float own = all - noiseLevel * static_cast<float>(binAt(40));
    if (!(own > 0.5F * all))
        return {.objection = "the leads hold more noise than signal"};
    const float power = 2 * own / spectrumLength;
    return {.waves = signals / std::sqrt(power),
            .spectrum = spectrum / power,
            .noiseLevel = noiseLevel / power,
            .bandwidthHz = bandwidthHz,
            .leadCount = leadCount,
            .cancelledBeats = atrial.ventricles.beats,
            .components = noise.restored(axes.project(leads, AtrialSources::mostComponents)) /
                          std::sqrt(power)};
}

} // namespace atrialab
