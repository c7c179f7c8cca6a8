#include "bspm/pictures.h"

#include "base/statistics.h"
#include "bspm/features/windows.h"
#include "bspm/leads/spectra.h"
#include "bspm/products.h"
#include "geometry/measures.h"
#include "geometry/remesh.h"
#include "signal/filters.h"

#include <set>

namespace atrialab {
namespace {

Frames decibelsOf(const Frames& amplitudes) {
    return 20 *
           (amplitudes.array() / static_cast<float>(quantile(amplitudes.reshaped(), 1)) + 1e-6F)
               .log10();
}

void addScattering(WindowPictures& pictures, const Frames& sources) {
    const std::vector<Scattering::Route>& routes = windowScattering().routes();
    const Frames pooled = pooledCoefficients(windowScattering()(sources));
    std::array<std::set<double>, 2> frequencies;
    for (const Scattering::Route& route : routes)
        if (route.order > 0)
            frequencies[route.order - 1].insert(windowClock.rateHz *
                                                (route.order == 1 ? route.band : route.modulation));
    pictures.bandsHz.assign(frequencies[0].begin(), frequencies[0].end());
    pictures.modulationsHz.assign(frequencies[1].begin(), frequencies[1].end());
    const auto placeIn = [](const std::vector<double>& allHz, double frequency) {
        return std::ranges::find(allHz, windowClock.rateHz * frequency) - allHz.begin();
    };
    Frames first(pictures.bandsHz.size(), pooled.cols());
    Frames second = Frames::Constant(first.rows(), std::ssize(pictures.modulationsHz), notMeasured);
    for (Index index = 1; index < pooled.rows(); ++index) {
        const Scattering::Route& route = routes[index];
        const Index band = placeIn(pictures.bandsHz, route.band);
        if (route.order == 1)
            first.row(band) = pooled.row(index) / route.gain;
        else
            second(band, placeIn(pictures.modulationsHz, route.modulation)) =
                pooled.row(index).mean() / route.gain;
    }
    pictures.firstOrderDb = decibelsOf(first);
    pictures.secondOrderDb = decibelsOf(second);
}

std::optional<Mesh> torsoUnder(Recording& leads, const std::vector<Mesh>& meshes) {
    constexpr double smallestTorsoMm2 = 1e5;
    const auto isPlaced = [](const Channel& channel) { return !channel.electrode.empty(); };
    if (std::ranges::count_if(leads.channels, isPlaced) >= 2)
        for (const Mesh& mesh : meshes)
            if (surfaceAreaMm2(mesh) > smallestTorsoMm2)
                return coarsen(mesh, 800);
    const std::vector<std::string> names = vestLeadNames();
    const auto isOfVest = [&](const Channel& channel) {
        return std::ranges::count(names, channel.name) > 0;
    };
    if (leads.channels.size() < 2 || !std::ranges::all_of(leads.channels, isOfVest))
        return std::nullopt;
    const Torso torso = generateTorso(1);
    for (Channel& channel : leads.channels)
        channel.electrode = ElectrodePath(
            torso.skin.vertices[torso.electrodes[std::ranges::find(names, channel.name) -
                                                 names.begin()]]);
    return torso.skin;
}

/// `values` is [frame, lead], with NaN where a lead is bad. Gives the blend at each vertex, and how
/// near that is to good leads, from 0 to 1.
std::pair<Frames, Frames> blendOver(const Mesh& torso, const Recording& leads,
                                    const Frames& values) {
    constexpr double reachMm = 35;
    Frames weights = Frames::Zero(torso.vertexCount(), values.cols());
    for (Index lead = 0; lead < weights.cols(); ++lead)
        if (const auto place = leads.channels[lead].electrode.at(leads.timeline.startS))
            for (Index node = 0; node < weights.rows(); ++node)
                weights(node, lead) = static_cast<float>(
                    std::exp(-0.5 * std::min(50.0, (torso.vertices[node] - *place).squaredNorm() /
                                                       (reachMm * reachMm))));
    const Frames closeness = rowProducts(values.array().isFinite().cast<float>(), weights);
    const Frames sums = rowProducts(values.array().isFinite().select(values, 0), weights);
    return {sums.cwiseQuotient(closeness), closeness.cwiseMin(1)};
}

} // namespace

WindowPictures picturesOf(const Recording& leads, Span samples, Index componentCount) {
    WindowPictures pictures{.binHz = spectrumBinHz};
    const Index wanted = windowClock.samplesIn(leads.timeline.secondsIn(samples.size()));
    if (wanted < 32 || samples.size() < 16)
        return pictures;
    const Index count = wanted > windowSamples - 10 ? windowSamples : wanted;
    const Frames atrial =
        conditionLeads(samplesOf(leads, samples), leads.timeline.rateHz, count).leads;
    if (atrial.isZero(0))
        return pictures;
    pictures.spectrumDb = decibelsOf(powerSpectrum(atrial).sqrt().matrix());
    if (atrial.rows() == windowSamples)
        addScattering(pictures, PrincipalAxes(atrial).project(atrial, componentCount));
    return pictures;
}

std::optional<SurfaceMap> interpolateSkin(Recording& leads, const std::vector<Mesh>& meshes) {
    constexpr Index mostFrames = 15000;
    const std::optional<Mesh> torso = torsoUnder(leads, meshes);
    if (!torso)
        return std::nullopt;
    const Index stride =
        std::max(leads.timeline.samplesIn(0.004), leads.sampleCount() / mostFrames + 1);
    const Index frameCount = (leads.sampleCount() - 1) / stride + 1;
    Frames potentials(frameCount, leads.channels.size());
    for (Index lead = 0; lead < potentials.cols(); ++lead) {
        const Channel& channel = leads.channels[lead];
        potentials.col(lead) =
            transformStretches(channel.usableSamples(), [&](const Signal& stretch) {
                return highPass(stretch, leads.timeline.rateHz, 0.5);
            })(Eigen::seqN(0, frameCount, stride));
    }
    auto [values, support] = blendOver(*torso, leads, potentials);
    return SurfaceMap{
        .name = "skin",
        .mesh = *torso,
        .timeline = {leads.timeline.rateHz / static_cast<double>(stride), leads.timeline.startS},
        .unit = leads.channels.front().unit,
        .origin = Origin::Imputed,
        .sourceOrigin = leads.origin,
        .values = std::move(values),
        .support = std::move(support)};
}

std::vector<Field> atrialFieldsOn(const std::shared_ptr<const Mesh>& torso, const Recording& leads,
                                  const AtrialActivity& atrium) {
    const std::vector<AtrialStretch>& stretches = atrium.stretches;
    const double stretchS = leads.durationS() / static_cast<double>(stretches.size());
    const auto fieldOf = [&](double AtrialMeasures::*measure, const char* title,
                             const std::string& unit) {
        const Frames values = Frames::NullaryExpr(
            std::ssize(stretches), std::ssize(leads.channels), [&](Index stretch, Index lead) {
                return static_cast<float>(stretches[stretch].leads[lead].*measure);
            });
        return Field{.layer = "potential",
                     .title = title,
                     .unit = unit,
                     .origin = Origin::Imputed,
                     .sourceOrigin = leads.origin,
                     .mesh = torso,
                     .timeline = {1 / stretchS, leads.timeline.startS + stretchS / 2},
                     .frameCount = values.rows(),
                     .at =
                         [blend = blendOver(*torso, leads, values)](Index frame) {
                             return FieldFrame{blend.first.row(frame).transpose(),
                                               blend.second.row(frame).transpose()};
                         },
                     .high = static_cast<float>(quantile(values.reshaped(), 1))};
    };
    std::vector fields{
        fieldOf(&AtrialMeasures::amplitude, "Atrial amplitude", leads.channels.front().unit),
        fieldOf(&AtrialMeasures::dominantHz, "Dominant frequency", "Hz"),
        fieldOf(&AtrialMeasures::organisation, "Organisation", "")};
    fields[1].low = 3;
    fields[1].high = 11;
    fields[2].high = 1;
    return fields;
}

} // namespace atrialab
