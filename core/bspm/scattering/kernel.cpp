#include "bspm/scattering/plan.h"

#include <algorithm>
#include <array>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bspm/scattering/kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

// Each lane of a vector holds another signal, so no transform ever shuffles within a vector.

HWY_BEFORE_NAMESPACE();
namespace atrialab::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Signals = hn::CappedTag<float, ScatteringBatch::mostSignals>;
using Reals = hn::Vec<Signals>;
using Count = std::ptrdiff_t;
constexpr auto laneCount = static_cast<Count>(hn::MaxLanes(Signals()));

struct Complexes {
    Reals real;
    Reals imaginary;
};

HWY_INLINE Complexes sum(Complexes a, Complexes b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
}

HWY_INLINE Complexes difference(Complexes a, Complexes b) {
    return {a.real - b.real, a.imaginary - b.imaginary};
}

HWY_INLINE Complexes timesI(Complexes a) {
    return {hn::Neg(a.imaginary), a.real};
}

HWY_INLINE Complexes turned(Complexes a, std::complex<float> turn) {
    const Reals cosine = hn::Set(Signals(), turn.real());
    const Reals sine = hn::Set(Signals(), turn.imag());
    return {hn::NegMulAdd(a.imaginary, sine, a.real * cosine),
            hn::MulAdd(a.real, sine, a.imaginary * cosine)};
}

HWY_INLINE void butterfly(Complexes* pair) {
    const Complexes first = pair[0];
    pair[0] = sum(first, pair[1]);
    pair[1] = difference(first, pair[1]);
}

/// The Fourier transform in radix 4, into bit-reversed order. `stride` is through the twiddles.
void toSpectrum(Complexes* values, Count count, const std::complex<float>* twiddles, Count stride) {
    if (count == 2)
        butterfly(values);
    const Count quarter = count / 4;
    for (Count k = 0; k < quarter; ++k) {
        Complexes* at = values + k;
        const Complexes evenSum = sum(at[0], at[2 * quarter]);
        const Complexes evenRest = difference(at[0], at[2 * quarter]);
        const Complexes oddSum = sum(at[quarter], at[3 * quarter]);
        const Complexes oddRest = timesI(difference(at[3 * quarter], at[quarter]));
        at[0] = sum(evenSum, oddSum);
        at[quarter] = turned(difference(evenSum, oddSum), twiddles[2 * k * stride]);
        at[2 * quarter] = turned(sum(evenRest, oddRest), twiddles[k * stride]);
        at[3 * quarter] = turned(difference(evenRest, oddRest), twiddles[3 * k * stride]);
    }
    for (Count part = 0; part < 4 && quarter > 1; ++part)
        toSpectrum(values + part * quarter, quarter, twiddles, 4 * stride);
}

/// Undoes `toSpectrum`, but for a factor of `count`.
void toTime(Complexes* values, Count count, const std::complex<float>* twiddles, Count stride) {
    if (count == 2)
        butterfly(values);
    const Count quarter = count / 4;
    for (Count part = 0; part < 4 && quarter > 1; ++part)
        toTime(values + part * quarter, quarter, twiddles, 4 * stride);
    for (Count k = 0; k < quarter; ++k) {
        Complexes* at = values + k;
        const Complexes b = turned(at[quarter], std::conj(twiddles[2 * k * stride]));
        const Complexes c = turned(at[2 * quarter], std::conj(twiddles[k * stride]));
        const Complexes d = turned(at[3 * quarter], std::conj(twiddles[3 * k * stride]));
        const Complexes even = sum(at[0], b);
        const Complexes odd = difference(at[0], b);
        const Complexes across = timesI(difference(c, d));
        at[0] = sum(even, sum(c, d));
        at[quarter] = sum(odd, across);
        at[2 * quarter] = difference(even, sum(c, d));
        at[3 * quarter] = difference(odd, across);
    }
}

/// The modulus of a wavelet's response to a spectrum at `level`.
void findEnvelope(const ScatteringPlan& plan, const Complexes* spectrum, int level,
                  const ScatteringPlan::Wavelet& wavelet, Complexes* envelope) {
    const Count count = plan.paddedLength >> wavelet.level;
    const int halvings = wavelet.level - level;
    const Reals zero = hn::Zero(Signals());
    for (Count k = 0; k < count; ++k)
        envelope[k] = {zero, zero};
    for (const ScatteringPlan::Tap tap : wavelet.taps) {
        const Reals weight = hn::Set(Signals(), tap.weight);
        Complexes& folded = envelope[tap.bin >> halvings];
        folded = {hn::MulAdd(weight, spectrum[tap.bin].real, folded.real),
                  hn::MulAdd(weight, spectrum[tap.bin].imaginary, folded.imaginary)};
    }
    toTime(envelope, count, plan.twiddles.data(), plan.paddedLength / count);
    for (Count k = 0; k < count; ++k) {
        const Complexes value = envelope[k];
        envelope[k] = {
            hn::Sqrt(hn::MulAdd(value.real, value.real, value.imaginary * value.imaginary)), zero};
    }
}

/// So few frames are kept that averaging in time is quicker than two more transforms.
void writeAverages(const ScatteringPlan& plan, const Complexes* values, int level, Count route,
                   float* const* coefficients, Count signalCount) {
    const float* weights = plan.averages[level].data();
    const auto width = static_cast<Count>(plan.averages[level].size());
    const Count wrap = (plan.paddedLength >> level) - 1;
    for (Count frame = 0; frame < plan.frameCount; ++frame) {
        const Count start = ((plan.firstFrame + frame) << (plan.octaves - level)) - width / 2;
        Reals even = hn::Zero(Signals());
        Reals odd = even;
        for (Count k = 0; k < width; k += 2) {
            even =
                hn::MulAdd(hn::Set(Signals(), weights[k]), values[(start + k) & wrap].real, even);
            odd = hn::MulAdd(hn::Set(Signals(), weights[k + 1]),
                             values[(start + k + 1) & wrap].real, odd);
        }
        std::array<float, laneCount> averages{};
        hn::StoreU(even + odd, Signals(), averages.data());
        for (Count signal = 0; signal < signalCount; ++signal)
            coefficients[signal][route * plan.frameCount + frame] = averages[signal];
    }
}

Complexes* workspaceOf(Count count) {
    thread_local hwy::AlignedFreeUniquePtr<float[]> memory; // NOLINT(modernize-avoid-c-arrays)
    thread_local Count held = 0;
    if (count > held) {
        memory = hwy::AllocateAligned<float>(2 * laneCount * count);
        held = count;
    }
    return reinterpret_cast<Complexes*>(memory.get());
}

void scatterLanes(const ScatteringPlan& plan, const ScatteringBatch& batch, Count first) {
    const Count signalCount = std::min(laneCount, std::ssize(batch.coefficients) - first);
    float* const* coefficients = batch.coefficients.data() + first;
    Complexes* input = workspaceOf(3 * plan.paddedLength);
    Complexes* envelope = input + plan.paddedLength;
    Complexes* modulation = envelope + plan.paddedLength;

    std::array<float, laneCount> row{};
    for (Count k = 0; k < plan.paddedLength; ++k) {
        const Count last = plan.length - 1;
        const Count mirrored = last - std::abs(last - std::abs(k - plan.padding));
        std::copy_n(batch.samples + mirrored * batch.stride + first, signalCount, row.begin());
        input[k] = {hn::LoadU(Signals(), row.data()), hn::Zero(Signals())};
    }
    writeAverages(plan, input, 0, 0, coefficients, signalCount);
    toSpectrum(input, plan.paddedLength, plan.twiddles.data(), 1);

    Count bandRoute = 1;
    for (const ScatteringPlan::Band& band : plan.bands) {
        const int level = band.wavelet.level;
        findEnvelope(plan, input, 0, band.wavelet, envelope);
        writeAverages(plan, envelope, level, bandRoute++, coefficients, signalCount);
        toSpectrum(envelope, plan.paddedLength >> level, plan.twiddles.data(), Count{1} << level);
        auto route = static_cast<Count>(band.firstModulationRoute);
        for (const std::size_t index : band.modulations) {
            const ScatteringPlan::Wavelet& wavelet = plan.modulations[index];
            findEnvelope(plan, envelope, level, wavelet, modulation);
            writeAverages(plan, modulation, wavelet.level, route++, coefficients, signalCount);
        }
    }
}

} // namespace

void scatterBatch(const ScatteringPlan& plan, const ScatteringBatch& batch) {
    for (Count first = 0; first < std::ssize(batch.coefficients); first += laneCount)
        scatterLanes(plan, batch, first);
}

} // namespace atrialab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atrialab {

HWY_EXPORT(scatterBatch);

void scatter(const ScatteringPlan& plan, const ScatteringBatch& batch) {
    HWY_DYNAMIC_DISPATCH(scatterBatch)(plan, batch);
}

} // namespace atrialab
#endif
