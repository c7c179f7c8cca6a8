#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace atrialab {

/// The filters of a scattering transform, as its kernel needs them. Spectra are in bit-reversed
/// order, in which halving the rate is adding neighbours. A signal at level k has 1 / 2^k of the
/// rate.
struct ScatteringPlan {
    struct Tap {
        int bin = 0;
        float weight = 0;
    };

    struct Wavelet {
        std::vector<Tap> taps; ///< Only where its spectrum is not negligible.
        int level = 0;         ///< Of its output.
    };

    struct Band {
        Wavelet wavelet;
        std::vector<std::size_t> modulations; ///< Of its envelope, among `modulations`.
        std::size_t firstModulationRoute = 0;
    };

    std::ptrdiff_t length = 0;
    std::ptrdiff_t paddedLength = 0;
    std::ptrdiff_t padding = 0; ///< Before the signal.
    int octaves = 0;
    std::ptrdiff_t firstFrame = 0;
    std::ptrdiff_t frameCount = 0;

    std::vector<Band> bands;
    std::vector<Wavelet> modulations;
    std::vector<std::vector<float>> averages;  ///< For each level, centred in time.
    std::vector<std::complex<float>> twiddles; ///< exp(-2 pi i k / paddedLength)
};

/// Neighbouring columns of a row-major [sample, signal] array, and where their results go.
struct ScatteringBatch {
    static constexpr std::ptrdiff_t mostSignals = 16;

    const float* samples = nullptr;
    std::ptrdiff_t stride = 0;
    std::vector<float*> coefficients; ///< [route, frame] for each signal.
};

void scatter(const ScatteringPlan& plan, const ScatteringBatch& batch);

} // namespace atrialab
