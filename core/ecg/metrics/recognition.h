#pragma once

#include "ecg/ecg.h"

namespace atrialab {

/// The statements that an electrophysiology lab asks for most.
inline constexpr const char* mainStatements =
    "AFIB AFLT PVC PAC PACE CLBBB CRBBB 1AVB LAFB IMI ASMI LVH";

/// The shares of ECGs with a statement that a classifier finds it in.
struct Recognition {
    std::string statement;
    Index realCount = 0;
    double real = 0;
    double synthetic = 0;
    double falseAlarms = 0; ///< Among real ECGs without it.
};

/// For each statement that `training` has enough of, a forest learns from real mean beats and
/// rhythms, with as many ECGs without it as with it. `synthetic` has ECGs for each code.
std::vector<Recognition> recognitionOf(const std::map<std::string, std::vector<Ecg>>& synthetic,
                                       const std::vector<Ecg>& training,
                                       const std::vector<Ecg>& real, std::uint64_t seed);

} // namespace atrialab
