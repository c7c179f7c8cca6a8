#include "simulate/courtemanche.h"

#include <array>
#include <cmath>

namespace atrialab::courtemanche {
namespace {

using std::exp;

struct Gate {
    double steady = 0;
    double ratePerMs = 0;
};

Gate fromRates(double opening, double closing) {
    return {opening / (opening + closing), opening + closing};
}

double logistic(double x) {
    return 1 / (1 + exp(-x));
}

/// Rises like `x` far above zero, and fades below it.
double ramp(double x, double width) {
    return x == 0 ? width : -x / std::expm1(-x / width);
}

std::array<Gate, voltageGateCount> gatesAt(double v) {
    constexpr double warmth = 3; // The potassium gates were measured at room temperature.
    std::array<Gate, voltageGateCount> gates;
    gates[M] = fromRates(0.32 * ramp(v + 47.13, 10), 0.08 * exp(-v / 11));
    if (v < -40) {
        gates[H] =
            fromRates(0.135 * exp(-(v + 80) / 6.8), 3.56 * exp(0.079 * v) + 3.1e5 * exp(0.35 * v));
        gates[J] = fromRates(-(127140 * exp(0.2444 * v) + 3.474e-5 * exp(-0.04391 * v)) *
                                 (v + 37.78) * logistic(-0.311 * (v + 79.23)),
                             0.1212 * exp(-0.01052 * v) * logistic(0.1378 * (v + 40.14)));
    } else {
        gates[H] = {0, logistic((v + 10.66) / 11.1) / 0.13};
        gates[J] = {0, 0.3 * exp(-2.535e-7 * v) * logistic(0.1 * (v + 32))};
    }
    const double activation =
        warmth * 0.65 *
        (1 / (exp(-(v + 10) / 8.5) + exp(-(v - 30) / 59)) + 1 / (2.5 + exp((v + 82) / 17)));
    gates[Oa] = {logistic((v + 20.47) / 17.54), activation};
    gates[Oi] = {logistic(-(v + 43.1) / 5.3), warmth / (18.53 + exp((v + 113.7) / 10.95)) +
                                                  warmth / (35.56 + exp(-(v + 1.26) / 7.44))};
    gates[Ua] = {logistic((v + 30.3) / 9.6), activation};
    gates[Ui] = {logistic(-(v - 99.45) / 27.48),
                 warmth * (1 / (21 + exp(-(v - 185) / 28)) + exp((v - 158) / 16))};
    gates[Xr] = {logistic((v + 14.1) / 6.5),
                 3e-4 * ramp(v + 14.1, 5) + 7.3898e-5 * ramp(3.3328 - v, 5.1237)};
    gates[Xs] = {std::sqrt(logistic((v - 19.9) / 12.7)),
                 2 * (4e-5 * ramp(v - 19.9, 17) + 3.5e-5 * ramp(19.9 - v, 9))};
    gates[D] = {logistic((v + 10) / 8), 0.035 * ramp(v + 10, 6.24) / logistic((v + 10) / 6.24)};
    gates[F] = {logistic(-(v + 28) / 6.9),
                (0.0197 * exp(-std::pow(0.0337 * (v + 10), 2)) + 0.02) / 9};
    gates[ReleaseW] = {logistic(-(v - 40) / 17),
                       ramp(v - 7.9, 5) * (1 + 0.3 * exp(-(v - 7.9) / 5)) / 6};
    return gates;
}

std::array<double, rowLength> rowAt(double v) {
    std::array<double, rowLength> row{};
    auto* next = row.data();
    for (const Gate& gate : gatesAt(v)) {
        *next++ = gate.steady;
        *next++ = gate.ratePerMs;
    }
    row[InwardRectifier] = 0.09 * logistic(-0.07 * (v + 80));
    row[UltraRapid] = 0.005 + 0.05 * logistic((v - 15) / 13);
    row[RapidRectifier] = 0.0294 * logistic(-(v + 15) / 22.4);

    const double thermal = v / thermalMv;
    const double sigma = std::expm1(sodiumOutside / 67.3) / 7;
    row[Pump] = 0.6 * potassiumOutside / (potassiumOutside + 1.5) /
                (1 + 0.1245 * exp(-0.1 * thermal) + 0.0365 * sigma * exp(-thermal));
    const double sodiumCubed = std::pow(sodiumOutside, 3);
    const double exchange = 1600 / (std::pow(87.5, 3) + sodiumCubed) / (1.38 + calciumOutside) /
                            (1 + 0.1 * exp(-0.65 * thermal));
    row[ExchangeOfSodium] = exchange * exp(0.35 * thermal) * calciumOutside;
    row[ExchangeOfCalcium] = exchange * exp(-0.65 * thermal) * sodiumCubed;
    return row;
}

} // namespace

const std::vector<float>& voltageTable() {
    static const std::vector<float> table = [] {
        std::vector<float> rows;
        for (int row = 0; row < rowCount; ++row)
            for (const double value : rowAt(lowestMv + (row + 0.5) / rowsPerMv))
                rows.push_back(static_cast<float>(value));
        return rows;
    }();
    return table;
}

std::vector<float> restingState() {
    constexpr float restMv = -81.2F;
    std::vector<float> state{(restMv + 80) / 100};
    for (const Gate& gate : gatesAt(restMv))
        state.push_back(static_cast<float>(gate.steady));
    state.insert(state.end(), {0.775F, 0, 1, 1.02e-4F, 1.49F, 1.49F, 0, 0});
    return state;
}

} // namespace atrialab::courtemanche
