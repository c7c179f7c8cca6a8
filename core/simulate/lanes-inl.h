// Highway includes this once for each instruction set.
#if defined(ATRIALAB_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ATRIALAB_LANES_INL
#undef ATRIALAB_LANES_INL
#else
#define ATRIALAB_LANES_INL
#endif

#include "simulate/time_step.h"

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace atrialab::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, blockNodes>;
using Integers = hn::RebindToSigned<Floats>;
using Lanes = hn::Vec<Floats>;

HWY_INLINE Lanes all(float value) {
    return hn::Set(Floats(), value);
}

HWY_INLINE Lanes load(const float* from) {
    return hn::Load(Floats(), from);
}

/// Decay would end in denormal numbers, which are a hundred times slower.
HWY_INLINE void storeFlushed(Lanes value, float* to) {
    hn::Store(hn::IfThenZeroElse(hn::Abs(value) < all(1e-9F), value), Floats(), to);
}

/// The cells in one vector, besides their potential.
struct Cells {
    float* variables;
    const float* stretches;
    float stepMs;

    HWY_INLINE Lanes refractoriness() const { return load(stretches); }
    HWY_INLINE Lanes operator[](std::ptrdiff_t variable) const {
        return load(variables + variable * blockNodes);
    }
    HWY_INLINE void add(std::ptrdiff_t variable, Lanes change) const {
        storeFlushed((*this)[variable] + change, variables + variable * blockNodes);
    }
    HWY_INLINE void step(std::ptrdiff_t variable, Lanes ratePerMs) const {
        add(variable, all(stepMs) * ratePerMs);
    }
};

} // namespace atrialab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
