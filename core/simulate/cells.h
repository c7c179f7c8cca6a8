#pragma once

#include "base/enum_names.h"

#include <variant>
#include <vector>

// Cell models. Potential runs from about 0 at rest to about 1; times are in ms.

namespace atrialab {

/// Mitchell and Schaeffer 2003.
struct MitchellSchaeffer {
    float tauIn = 0.3F;
    float tauOut = 6;
    float tauOpen = 120;
    float tauClose = 150;
    float gate = 0.13F;
};

/// Aliev and Panfilov 1996.
struct AlievPanfilov {
    float k = 8;
    float a = 0.1F;
    float epsilon = 0.01F;
    float mu1 = 0.2F;
    float mu2 = 0.3F;
    float timeUnitMs = 1;
};

/// Fenton and Karma 1998, here with its fit to the Beeler-Reuter model.
struct FentonKarma {
    float tauVPlus = 3.33F;
    float tauVMinusLow = 19.6F;
    float tauVMinusHigh = 1250;
    float tauWPlus = 870;
    float tauWMinus = 41;
    float tauD = 0.25F;
    float tau0 = 12.5F;
    float tauR = 33.33F;
    float tauSi = 29;
    float k = 10;
    float uSi = 0.85F;
    float uC = 0.13F;
    float uV = 0.04F;
};

/// Courtemanche, Ramirez and Nattel 1998: the human atrial cell, with 21 variables. These are
/// factors on its conductances.
struct Courtemanche {
    float transientOutward = 1;
    float ultraRapid = 1;
    float calcium = 1;
    float inwardRectifier = 1;
};

using Cell = std::variant<MitchellSchaeffer, AlievPanfilov, FentonKarma, Courtemanche>;

enum class CellModel { MitchellSchaeffer, AlievPanfilov, FentonKarma, Courtemanche };
inline EnumNames namesOf(CellModel /*tag*/) {
    return {"mitchell-schaeffer", "aliev-panfilov", "fenton-karma", "courtemanche"};
}

inline constexpr float toMillivolts(float potential) {
    return 100 * potential - 80;
}

/// The potential, then the model's other variables.
std::vector<float> restingState(const Cell& cell);

/// The longest step that follows the upstroke well.
double longestStepMs(const Cell& cell);

} // namespace atrialab
