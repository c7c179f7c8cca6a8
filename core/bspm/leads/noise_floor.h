#pragma once

#include "bspm/leads/spectra.h"

namespace atrialab {

/// What the amplifier did to a window. The heart fills only the strongest principal components; the
/// rest hold noise that was white, and so show both its size and the low-pass it went through.
/// Among few leads, only noise that reaches up to half the rate is found.
class NoiseFloor {
public:
    NoiseFloor(const Frames& leads, const PrincipalAxes& axes);

    /// Up to where the low-pass can be undone.
    double bandwidthHz() const { return bandwidthHz_; }

    /// The signals with faded ends, as they were before the low-pass.
    Frames restored(const Frames& waves) const;

    /// Of the noise in the strongest `count` components together, which is white once restored.
    float varianceIn(Index count) const;

private:
    void measureLowPass(const Eigen::ArrayXf& power, Index periodograms);
    void measureTopOfSpectrum(const Frames& strongest);

    float variance_ = 0;
    double bandwidthHz_ = windowClock.rateHz / 2;
    Eigen::ArrayXf excess_; ///< Of each component's noise over the floor.
    Eigen::ArrayXf response_ = Eigen::ArrayXf::Ones(spectrumLength / 2 + 1); ///< In power.
};

} // namespace atrialab
