#pragma once

#include <vector>

// What the Courtemanche model's time step looks up. Names follow the paper; potentials are in mV,
// concentrations in mM and currents in pA/pF.

namespace atrialab::courtemanche {

/// Besides the potential. The first `voltageGateCount` depend on nothing else.
enum Variable {
    M,
    H,
    J,
    Oa,
    Oi,
    Ua,
    Ui,
    Xr,
    Xs,
    D,
    F,
    ReleaseW,
    FCa,
    ReleaseU,
    ReleaseV,
    CalciumInside,
    CalciumUptake,
    CalciumRelease,
    SodiumGained, ///< Since rest: a step's change is too small to add to the whole in a float.
    PotassiumGained,
};
inline constexpr int voltageGateCount = ReleaseW + 1;

inline constexpr float thermalMv = 8.3143F * 310 / 96.4867F; ///< RT / F
inline constexpr float sodiumOutside = 140;
inline constexpr float potassiumOutside = 5.4F;
inline constexpr float calciumOutside = 1.8F;
inline constexpr float sodiumAtRest = 11.2F;
inline constexpr float potassiumAtRest = 139;

/// A row of the table starts with each voltage gate's steady state and rate per ms.
enum Column {
    InwardRectifier = 2 * voltageGateCount, ///< Conductances.
    UltraRapid,
    RapidRectifier,
    Pump,              ///< At saturating sodium.
    ExchangeOfSodium,  ///< Times the cube of the sodium inside.
    ExchangeOfCalcium, ///< Times the calcium inside.
};
inline constexpr int rowLength = 32;
inline constexpr float lowestMv = -110;
inline constexpr float rowsPerMv = 10;
inline constexpr int rowCount = 2000;

/// Everything that depends on the potential alone, which spares some fifty exponentials a step.
const std::vector<float>& voltageTable();

std::vector<float> restingState();

} // namespace atrialab::courtemanche
