#pragma once

#include "jobs/impute.h"

namespace atrialab {

/// FibMap on a real recording, where deflections are all that there is to compare with.
struct ElectrogramCheck {
    Index channelCount = 0;
    Index deflections = 0;
    Index activations = 0;        ///< That the encoder detects.
    double deflectionsFound = 0;  ///< The share with an activation within 20 ms.
    double activationsBacked = 0; ///< The share with a deflection within 20 ms.
    double medianOffsetMs = 0;    ///< Between those, without its sign.

    /// By method: the timing error against the deflections at electrodes that it was not given.
    /// Each is left out alone; of more than 16, every sixteenth at once. Empty without positions.
    std::vector<std::pair<std::string, double>> leftOutErrorsMs;

    std::string inWords() const;
};

/// None if the recording holds no electrograms.
std::optional<ElectrogramCheck> checkOnElectrograms(const StudyOutline& study,
                                                    const ImputeSettings& settings,
                                                    const Progress& progress);

} // namespace atrialab
