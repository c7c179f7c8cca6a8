#include "simulate/atrial_cells.h"

namespace atrialab {

std::vector<RotorBehaviour> behavioursOf(CellModel model) {
    using enum RotorBehaviour;
    if (model == CellModel::MitchellSchaeffer)
        return {Stable, Meandering, Breakup};
    if (model == CellModel::AlievPanfilov)
        return {Stable, Meandering};
    return {Meandering};
}

AtrialCell drawAtrialCell(CellModel model, RotorBehaviour behaviour, Random& random) {
    const auto between = [&](double low, double high) {
        return static_cast<float>(random.uniform(low, high));
    };
    const bool stable = behaviour == RotorBehaviour::Stable;
    if (model == CellModel::MitchellSchaeffer) {
        // The faster the gate reopens, the steeper restitution is, and the less a rotor holds.
        if (stable)
            return {MitchellSchaeffer{between(0.55, 0.75), between(7, 10), between(60, 110),
                                      between(70, 100)},
                    0.3};
        if (behaviour == RotorBehaviour::Meandering)
            return {MitchellSchaeffer{between(0.56, 0.64), between(6.5, 7.5), between(20, 30),
                                      between(80, 100)},
                    0.28};
        const MitchellSchaeffer brief{between(0.47, 0.53), between(6, 8), between(6, 14),
                                      between(62, 76)};
        return {brief, 0.27, 118 * brief.tauIn / brief.tauClose};
    }
    if (model == CellModel::AlievPanfilov)
        return {AlievPanfilov{.a = between(0.085, 0.12),
                              .epsilon = stable ? between(0.012, 0.022) : between(0.004, 0.007),
                              .mu1 = stable ? between(0.15, 0.3) : between(0.11, 0.17),
                              .timeUnitMs = 6},
                stable ? 0.55 : 0.42};
    if (model == CellModel::FentonKarma)
        return {FentonKarma{.tauVMinusHigh = between(40, 120),
                            .tauWPlus = between(160, 280),
                            .tauD = between(0.3, 0.38),
                            .tauSi = between(29.5, 32),
                            .uSi = 0.5F},
                0.25};
    // Lasting fibrillation weakens three currents and strengthens the inward rectifier.
    return {Courtemanche{.transientOutward = between(0.4, 0.6),
                         .ultraRapid = between(0.45, 0.55),
                         .calcium = between(0.25, 0.4),
                         .inwardRectifier = between(1.3, 2)},
            0.28};
}

AtrialCell varied(AtrialCell atrial, Random& random) {
    const auto upstroke = static_cast<float>(random.logUniform(0.65, 1.05));
    const auto restitution = static_cast<float>(random.logUniform(0.6, 1.7));
    if (auto* schaeffer = std::get_if<MitchellSchaeffer>(&atrial.cell)) {
        // Both, as their ratio sets the action potential's length.
        schaeffer->tauIn *= upstroke;
        schaeffer->tauOut *= upstroke;
        schaeffer->tauOpen *= restitution;
    } else if (auto* panfilov = std::get_if<AlievPanfilov>(&atrial.cell)) {
        panfilov->k /= std::sqrt(upstroke);
        panfilov->mu2 *= std::sqrt(restitution);
    } else if (auto* karma = std::get_if<FentonKarma>(&atrial.cell)) {
        karma->tauVMinusLow *= restitution;
    }
    return atrial;
}

} // namespace atrialab
