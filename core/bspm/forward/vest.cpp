#include "bspm/forward/vest.h"

#include "base/parallel.h"
#include "bspm/forward/boundary_elements.h"
#include "bspm/forward/multipoles.h"
#include "bspm/products.h"
#include "signal/filters.h"

#include <span>

namespace atrialab {

Vest::Vest(int torsoNumber)
    : torso_(generateTorso(torsoNumber)), transfer_(surfaceTransfer(torso_.skin, torso_.heart)) {}

Frames Vest::leads(const Frames& multipoles) const {
    return rowProducts(multipoles, transfer_(torso_.electrodes, Eigen::indexing::all));
}

Frames Vest::skin(const Frames& multipoles) const {
    return rowProducts(multipoles, transfer_);
}

void Vest::checkFit(const HeartSources& heart) const {
    for (const Vec3& place : torso_.skin.vertices)
        if ((place - torso_.heart.translation()).norm() < 1.15 * heart.radiusMm)
            throw Error("the chamber reaches {:.0f} mm from its centre, too far for this torso; "
                        "use another torso or a smaller mesh",
                        heart.radiusMm);
}

std::vector<Vest> vestsFrom(int firstTorso, int count) {
    std::vector<std::optional<Vest>> solved(count);
    parallelFor(count,
                [&](Index index) { solved[index].emplace(firstTorso + static_cast<int>(index)); });
    std::vector<Vest> vests;
    std::ranges::transform(solved, std::back_inserter(vests),
                           [](std::optional<Vest>& vest) { return std::move(*vest); });
    return vests;
}

Frames withVentricles(const HeartSources& heart, Random& random) {
    const Signal& lead = heart.ventricles;
    const Index count = lead.size();
    Signal slope = Signal::Zero(count);
    slope.segment(1, count - 2) = lead.tail(count - 2) - lead.head(count - 2);
    const Signal slow = lowPass(lead, HeartSources::rateHz, 5);
    const double breathPhase = random.uniform(0, 2 * pi);
    const Signal breath = Signal::NullaryExpr(count, [&](Index sample) {
        return static_cast<float>(1 +
                                  0.05 * std::sin(breathPhase + 1.5 * static_cast<double>(sample) /
                                                                    HeartSources::rateHz));
    });
    const double moment = random.logUniform(3000, 12000); // In mV mm², for about a millivolt.
    Frames multipoles = heart.atrium;
    if (heart.realVentricles.size() > 0) {
        for (const auto wave : heart.realVentricles.colwise()) {
            const Vec3 place = Vec3(25, -25, -30) + 10 * randomDirection(random);
            multipoles += wave * multipolesOfDipole(place, moment * randomDirection(random))
                                     .cast<float>()
                                     .transpose();
        }
        return multipoles;
    }
    for (const auto& [wave, size] : {std::pair{lead, 1.0}, {slope, 1.5}, {slow, 0.8}}) {
        const Vec3 axis = Vec3(0.6, -0.2, -0.6) + randomDirection(random);
        const Eigen::RowVectorXf dipole =
            multipolesOfDipole({25, -25, -30}, moment * size * axis.normalized()).cast<float>();
        multipoles += wave.cwiseProduct(breath).eval() * dipole;
    }
    return multipoles;
}

Frames withWhiteNoise(Frames leads, double signalToNoiseDb, Random& random) {
    const Frames centred = leads.rowwise() - leads.colwise().mean();
    const double deviation =
        std::sqrt(centred.cwiseAbs2().mean() * std::pow(10, -signalToNoiseDb / 10));
    for (float& sample : std::span(leads.data(), leads.size()))
        sample += static_cast<float>(deviation * random.normal());
    return leads;
}

} // namespace atrialab
