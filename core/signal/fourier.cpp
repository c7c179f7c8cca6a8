#include "signal/fourier.h"

#include <unsupported/Eigen/FFT>

namespace atrialab {
namespace {

/// It keeps a plan for each length, so each thread has its own.
template <typename Scalar>
Eigen::FFT<Scalar>& fourierTransform() {
    thread_local Eigen::FFT<Scalar> transform({}, Eigen::FFT<Scalar>::HalfSpectrum);
    return transform;
}

} // namespace

Eigen::VectorXcf halfSpectrum(const Signal& signal, Index length) {
    Signal padded = Signal::Zero(length);
    padded.head(signal.size()) = signal;
    Eigen::VectorXcf bins(length / 2 + 1);
    fourierTransform<float>().fwd(bins.data(), padded.data(), length);
    return bins;
}

Eigen::VectorXcd halfSpectrum(const Eigen::VectorXd& signal) {
    Eigen::VectorXcd bins(signal.size() / 2 + 1);
    fourierTransform<double>().fwd(bins.data(), signal.data(), signal.size());
    return bins;
}

Signal signalOfHalfSpectrum(const Eigen::VectorXcf& bins, Index length) {
    Signal signal(length);
    fourierTransform<float>().inv(signal.data(), bins.data(), length);
    return signal;
}

Eigen::VectorXcf signalOfSpectrum(const Eigen::VectorXcf& bins) {
    Eigen::VectorXcf signal(bins.size());
    fourierTransform<float>().inv(signal.data(), bins.data(), bins.size());
    return signal;
}

} // namespace atrialab
