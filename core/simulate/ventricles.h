#pragma once

#include "base/random.h"
#include "study/recording.h"

namespace atrialab {

/// They follow some of the `atrialBeatsS`, or come irregularly if there are none.
std::vector<double> ventricularBeatsS(const std::vector<double>& atrialBeatsS, double durationS,
                                      Random& random);

/// A bell-shaped part of a ventricular complex.
struct VentricularWave {
    double delayS = 0;
    double widthS = 0;
    double height = 0;
};

/// The waves at each beat, over the length of the recording.
Signal ventricularSignal(const Recording& recording, const std::vector<double>& beatsS,
                         const std::vector<VentricularWave>& waves);

} // namespace atrialab
