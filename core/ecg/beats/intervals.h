#pragma once

#include "ecg/ecg.h"

namespace atrialab {

/// Of the mean usual beat, over all leads. What cannot be measured is NaN.
struct EcgIntervals {
    double rateBpm = notMeasured;
    double prMs = notMeasured; ///< None without a P wave that keeps time with the QRS.
    double qrsMs = notMeasured;
    double qtMs = notMeasured;

    /// "72 a minute, PR 160, QRS 92, QT 390 ms", with a dash for what is missing.
    std::string inWords() const;
};

EcgIntervals measureIntervals(const Ecg& ecg);

} // namespace atrialab
