#pragma once

#include "bspm/leads/components.h"
#include "bspm/leads/conditioning.h"

namespace atrialab {

inline constexpr Index spectrumLength = 2048;
inline constexpr double spectrumBinHz = windowClock.rateHz / spectrumLength;

/// The mean over [sample, signal] signals of up to a window, whose ends are faded, up to half the
/// rate. That of white noise is its variance.
Eigen::ArrayXf powerSpectrum(const Frames& signals);

/// The middle of the strongest peak from 3 to 11 Hz, where fibrillation lies.
double fibrillationHz(const Eigen::ArrayXf& spectrum);

/// What the amplifier did to a window. The heart fills only the strongest principal components; the
/// rest hold noise that was white, and so show both its size and the low-pass it went through.
class NoiseFloor {
public:
    /// None is found among fewer than twelve leads, or in leads without noise.
    NoiseFloor(const Frames& leads, const PrincipalAxes& axes);

    bool isFound() const { return variance_ > 0; }
    float variance() const { return variance_; }

    /// Up to where the low-pass can be undone.
    double bandwidthHz() const;

    /// The signals with faded ends, as they were before the low-pass.
    Frames restored(const Frames& signals) const;

    /// The noise's spectrum in each restored signal.
    Eigen::ArrayXf restoredSpectrum() const { return spectrum_ / response_; }

private:
    float variance_ = 0;
    Eigen::ArrayXf spectrum_ = Eigen::ArrayXf::Zero(spectrumLength / 2 + 1);
    Eigen::ArrayXf response_ = Eigen::ArrayXf::Ones(spectrumLength / 2 + 1); ///< In power.
};

} // namespace atrialab
