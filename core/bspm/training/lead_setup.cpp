#include "bspm/training/lead_setup.h"

#include "bspm/leads/components.h"
#include "signal/filters.h"
#include "signal/fourier.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

/// In the spectrum of each lead followed by its mirror image, which has no step to ring at.
Frames steeplyLowPassed(const Frames& leads, double cutoffHz, int order) {
    const Index count = 2 * leads.rows();
    const Eigen::ArrayXf gain = Eigen::ArrayXf::NullaryExpr(count / 2 + 1, [&](Index bin) {
        const double ratio = std::tan(pi * static_cast<double>(bin) / static_cast<double>(count)) /
                             std::tan(pi * cutoffHz / windowClock.rateHz);
        return static_cast<float>(1 / (1 + std::min(1e12, std::pow(ratio, 2 * order))));
    });
    return filterLeads(leads, [&](const Signal& lead) {
        Signal mirrored(count);
        mirrored << lead, lead.reverse();
        const Eigen::VectorXcf bins = halfSpectrum(mirrored, count).array() * gain;
        return Signal(signalOfHalfSpectrum(bins, count).head(lead.size()));
    });
}

void addHumAndWander(Frames& leads, float size, Random& random) {
    const double gridHz = (random.chance(0.5) ? 50 : 60) + random.uniform(-0.2, 0.2);
    for (const auto& [hz, most] :
         {std::pair{gridHz, 10.0}, {3 * gridHz, 1.0}, {random.uniform(0.1, 0.5), 10.0}}) {
        const double height = size * most * random.logUniform(0.03, 1);
        for (const double shift : {0.0, pi / 2}) {
            const double cyclesPerSample = hz / windowClock.rateHz;
            const Signal wave = Signal::NullaryExpr(leads.rows(), [&](Index sample) {
                return static_cast<float>(
                    height *
                    std::sin(2 * pi * cyclesPerSample * static_cast<double>(sample) + shift));
            });
            for (auto lead : leads.colwise())
                lead += static_cast<float>(random.uniform(-1, 1)) * wave;
        }
    }
}

void spoilLead(Frames& leads, Index index, float size, Random& random) {
    auto lead = leads.col(index);
    const double height = size * random.logUniform(1, 30);
    if (random.chance(0.5))
        for (float& sample : lead)
            sample = static_cast<float>(height * random.normal());
    else if (random.chance(0.5))
        lead = lead.cwiseMin(static_cast<float>(std::lerp(lead.mean(), lead.maxCoeff(), 0.3)));
    else
        lead.setZero();
}

} // namespace

LeadSetup drawLeadSetup(Random& random) {
    LeadSetup setup;
    if (random.chance(0.75))
        setup.signalToNoiseDb = random.chance(0.8) ? random.uniform(6, 22) : random.uniform(22, 50);
    setup.noiseFollowsLead = random.chance(0.25);
    if (random.chance(setup.signalToNoiseDb ? 0.55 : 0.15)) {
        setup.lowPassHz = random.chance(0.7) ? random.uniform(30, 50) : random.uniform(50, 150);
        setup.lowPassOrder = random.pick(std::array{2, 2, 2, 3, 4, 4, 4, 6});
        if (random.chance(0.15))
            setup.laterNoiseDb = random.uniform(25, 60);
    }
    if (random.chance(0.3))
        setup.leadCount = std::lround(random.logUniform(3, 64));
    if (random.chance(0.15))
        setup.rateHz = std::round(random.logUniform(90, 400));
    setup.ventricles = random.chance(0.2);
    setup.humAndWander = random.chance(0.15);
    if (random.chance(0.1))
        setup.badLeads = random.below(setup.leadCount / 8 + 1);
    return setup;
}

Frames withAnotherRightAtrium(const HeartSources& heart, Random& random) {
    if (heart.rightAtrium.size() == 0)
        return heart.atrium;
    const auto gain = static_cast<float>(random.chance(0.2) ? 0 : random.logUniform(0.6, 1.4));
    return heart.atrium + (gain - 1) * heart.rightAtrium;
}

Frames recordLeads(const HeartSources& heart, const Vest& vest, const LeadSetup& setup,
                   double seconds, Random& random) {
    std::vector<int> chosen = random.permutation(std::ssize(vest.torso().electrodes));
    chosen.resize(setup.leadCount);
    const auto leadsOf = [&](const Frames& multipoles) {
        return Frames(vest.leads(multipoles)(Eigen::indexing::all, chosen));
    };
    const Frames atrial = leadsOf(heart.atrium);
    const float size = std::sqrt((atrial.rowwise() - atrial.colwise().mean()).cwiseAbs2().mean());

    Frames leads = atrial;
    if (setup.signalToNoiseDb && setup.noiseFollowsLead)
        leads = filterLeads(leads, [&](const Signal& lead) {
            return withWhiteNoise(lead, *setup.signalToNoiseDb, random);
        });
    else if (setup.signalToNoiseDb)
        leads = withWhiteNoise(leads, *setup.signalToNoiseDb, random);
    if (setup.ventricles)
        leads += leadsOf(withVentricles(heart, random)) - atrial;
    if (setup.recordedNoise.size() > 0)
        leads += size * setup.recordedNoise;
    if (setup.humAndWander)
        addHumAndWander(leads, size, random);
    if (setup.lowPassHz && setup.lowPassOrder == 2)
        leads = filterLeads(leads, [&](const Signal& lead) {
            return lowPass(lead, windowClock.rateHz, *setup.lowPassHz);
        });
    else if (setup.lowPassHz)
        leads = steeplyLowPassed(leads, *setup.lowPassHz, setup.lowPassOrder);
    if (setup.laterNoiseDb)
        leads += withWhiteNoise(atrial, *setup.laterNoiseDb, random) - atrial;
    leads = resampledLeads(leads, windowClock.rateHz / setup.rateHz,
                           Timeline{setup.rateHz}.samplesIn(seconds));
    for (Index lead = 0; lead < setup.badLeads; ++lead)
        spoilLead(leads, lead, size, random);
    return leads;
}

AtrialLeads recordWindow(const HeartSources& heart, const Vest& vest, const LeadSetup& setup,
                         Random& random) {
    return conditionLeads(recordLeads(heart, vest, setup, windowSeconds, random), setup.rateHz);
}

} // namespace atrialab
