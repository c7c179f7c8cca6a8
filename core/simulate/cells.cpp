#include "simulate/cells.h"

namespace atrialab {

AtrialCell drawAtrialCell(CellModel model, Random& random) {
    const auto between = [&](double low, double high) {
        return static_cast<float>(random.uniform(low, high));
    };
    if (model == CellModel::MitchellSchaeffer)
        return {MitchellSchaeffer{.tauIn = between(0.55, 0.75),
                                  .tauOut = between(7, 10),
                                  .tauOpen = between(50, 110),
                                  .tauClose = between(70, 110)},
                0.3};
    if (model == CellModel::AlievPanfilov)
        return {AlievPanfilov{.a = between(0.06, 0.125),
                              .epsilon = between(0.004, 0.02),
                              .mu1 = between(0.1, 0.3),
                              .timeUnitMs = 6},
                0.6};
    return {FentonKarma{.tauVMinusHigh = between(40, 120),
                        .tauWPlus = between(160, 280),
                        .tauD = between(0.3, 0.38),
                        .tauSi = between(29.5, 32),
                        .uSi = 0.5F},
            0.25};
}

double longestStepMs(const Cell& cell) {
    if (const auto* model = std::get_if<MitchellSchaeffer>(&cell))
        return 0.5 * model->tauIn;
    if (const auto* model = std::get_if<AlievPanfilov>(&cell))
        return 0.5 * model->timeUnitMs / model->k;
    return 0.5 * std::get<FentonKarma>(cell).tauD;
}

} // namespace atrialab
