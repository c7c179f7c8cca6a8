#include "simulate/cells.h"

#include "simulate/courtemanche.h"

namespace atrialab {

std::vector<float> restingState(const Cell& cell) {
    if (std::holds_alternative<Courtemanche>(cell))
        return courtemanche::restingState();
    // These models' gates are stored as the share that is closed.
    return std::vector<float>(std::holds_alternative<FentonKarma>(cell) ? 3 : 2);
}

double longestStepMs(const Cell& cell) {
    if (const auto* model = std::get_if<MitchellSchaeffer>(&cell))
        return 0.5 * model->tauIn;
    if (const auto* model = std::get_if<AlievPanfilov>(&cell))
        return 0.5 * model->timeUnitMs / model->k;
    if (const auto* model = std::get_if<FentonKarma>(&cell))
        return 0.5 * model->tauD;
    return 0.05;
}

} // namespace atrialab
