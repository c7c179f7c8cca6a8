#pragma once

#include "bspm/rhythm/surface_beats.h"

namespace atrialab {

/// Of f-waves, or whatever else the atrium shows from 3 to 15 Hz. NaN where a lead is bad.
struct AtrialMeasures {
    double amplitude =
        notMeasured; ///< Peak to peak, of a sine with that power; in the leads' unit.
    double dominantHz = notMeasured;
    /// The share of the power within 0.75 Hz of the dominant frequency or its double.
    double organisation = notMeasured;
};

struct AtrialStretch {
    double startS = 0;
    double endS = 0;
    AtrialMeasures overall; ///< The median amplitude, and the spectrum of all leads together.
    std::vector<AtrialMeasures> leads;
};

struct AtrialActivity {
    Recording signal; ///< The leads without wander and QRST. Bad ones are blank.
    std::vector<AtrialStretch> stretches;
    AtrialMeasures overall; ///< The medians over the stretches.
    std::vector<AtrialMeasures> leads;

    std::string inWords() const;
};

AtrialActivity measureAtrium(const Recording& leads);

/// [bin, lead]: power in bins of `atrialBinHz`, of leads at 100 Hz that are weighted by `outside`.
/// The bins add up to the variance.
Frames atrialSpectra(const Frames& atrial, const Signal& outside);

inline constexpr double atrialBinHz = ecgRateHz / 2048;

/// The sum of a spectrum's bins between two frequencies.
double powerBetween(const Signal& spectrum, double fromHz, double toHz);

/// In which each lead counts by how clear its peak is, whatever its gain.
Signal pooledSpectrum(const Frames& spectra);

AtrialMeasures measuresOf(const Signal& spectrum);

} // namespace atrialab
