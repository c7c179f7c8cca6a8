#include "denoise/repolarisation.h"

#include "signal/filters.h"
#include "simulate/time_step.h"

namespace atrialab {
namespace {

Repolarisation repolarisationOf(const Cell& cell) {
    CellStates states(cell, 1);
    states.potential[0] = 0.6F; // Above every model's threshold.
    const Coupling none{.consecutive = {{0, 0}}, .scattered = {{0, 0}}};
    const auto stepsPerMs = static_cast<int>(std::ceil(1 / longestStepMs(cell)));
    Signal potential(700);
    for (float& value : potential) {
        takeSteps(cell, none, states, 1 / static_cast<float>(stepsPerMs), stepsPerMs);
        value = states.potential[0];
    }
    // A catheter averages over cells that do not repolarise together.
    return Repolarisation(movingMean(movingMean(potential, 12), 12));
}

std::vector<Repolarisation> cellRepolarisations(bool atrial) {
    Random random(0);
    const auto factor = [&](double low, double high) {
        return static_cast<float>(random.uniform(low, high));
    };
    std::vector<Repolarisation> courses;
    for (int variant = 0; variant < 8; ++variant) {
        if (atrial) {
            courses.push_back(repolarisationOf(
                Courtemanche{factor(0.4, 1.2), factor(0.4, 1.2), factor(0.3, 1.2), factor(1, 2)}));
        } else {
            courses.push_back(repolarisationOf(
                MitchellSchaeffer{.tauOut = factor(4, 9), .tauClose = factor(70, 150)}));
            courses.push_back(repolarisationOf(FentonKarma{.tauSi = factor(29, 36)}));
        }
    }
    return courses;
}

} // namespace

Repolarisation::Repolarisation(const Signal& values)
    : values_(values.array() - values[values.size() - 1]) {
    values_ /= values_.maxCoeff();
    Index last = values_.size() - 1;
    while (values_[last] < 0.1F)
        --last;
    placeOfApd90_ =
        static_cast<double>(last) + (values_[last] - 0.1) / (values_[last] - values_[last + 1]);
}

float Repolarisation::at(double share) const {
    const double place = std::max(share, 0.0) * placeOfApd90_;
    const auto before = static_cast<Index>(place);
    if (before + 1 >= values_.size())
        return 0;
    const auto beyond = static_cast<float>(place - static_cast<double>(before));
    return values_[before] + beyond * (values_[before + 1] - values_[before]);
}

Repolarisation drawRepolarisation(bool atrial, Random& random) {
    static const std::array cells{cellRepolarisations(false), cellRepolarisations(true)};
    if (random.chance(atrial ? 0.35 : 0.2))
        return random.pick(cells[atrial ? 1 : 0]);
    const auto drawn = [&](double low, double high) {
        return static_cast<float>(random.logUniform(low, high));
    };
    const Eigen::ArrayXf time = Eigen::ArrayXf::LinSpaced(300, 0, 1);
    const float sag = drawn(1, atrial ? 1.7 : 1.5) - 1.1F;
    if (random.chance(0.6)) {
        const float shoulder = atrial ? drawn(0.9, 4) : drawn(2.5, 11);
        const float foot = drawn(1.4, 4);
        return Repolarisation((1 - sag * time) * (1 - time.pow(shoulder)).max(0.0F).pow(foot));
    }
    const float width = atrial ? drawn(0.04, 0.12) : drawn(0.022, 0.075);
    const float skew = drawn(0.8, 4);
    return Repolarisation((1 - 2 * sag * time.min(0.65F)) *
                          (1 + ((time - 0.55F) / width).exp()).pow(-skew));
}

} // namespace atrialab
