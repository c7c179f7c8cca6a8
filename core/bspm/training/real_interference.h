#pragma once

#include "denoise/recorded_noise.h"
#include "ecg/ecg.h"

namespace atrialab {

/// What real recordings lend to simulated leads.
struct RealInterference {
    /// Each is [sample, wave] at 100 Hz: the principal components of an ECG's ventricular beats.
    std::vector<Frames> ventricles;
    std::vector<RecordedNoise> noises;

    /// Keeps the ventricles of those ECGs that are in AF, without their f-waves.
    void takeVentriclesOf(const std::vector<Ecg>& ecgs);

    /// A window of one of them at the heart's rate, whose strongest wave has a height of one.
    /// Empty if there are none.
    Frames drawVentricles(Random& random) const;

    /// [sample, lead] with an RMS of about one, each lead's from another place.
    Frames drawNoise(Index sampleCount, Index leadCount, Random& random) const;
};

} // namespace atrialab
