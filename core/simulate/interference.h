#pragma once

#include "study/recording.h"

namespace atrialab {

/// What spoils a recording. Each has its own random numbers, so switching one leaves the others.
struct Interference {
    bool farField = true;
    bool mains = true;
    bool noise = true;
    bool breathing = false;
    bool lostContact = false;
    std::optional<double> mainsHz; ///< By default 50 or 60.
    std::optional<double> noiseMv; ///< By default drawn for the patient.
};

/// Passes the channels through the amplifier, with the far field, mains and noise at levels drawn
/// for this patient. Electrograms get a surface lead that shows the same ventricular beats, which
/// follow some of the `atrialBeatsS`, or come irregularly if there are none.
void amplify(Recording& recording, const Interference& interference,
             const std::vector<double>& atrialBeatsS, std::uint64_t seed);

} // namespace atrialab
