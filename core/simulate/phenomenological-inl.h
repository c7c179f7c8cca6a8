// Highway includes this once for each instruction set.
#if defined(ATRIALAB_PHENOMENOLOGICAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ATRIALAB_PHENOMENOLOGICAL_INL
#undef ATRIALAB_PHENOMENOLOGICAL_INL
#else
#define ATRIALAB_PHENOMENOLOGICAL_INL
#endif

#include "simulate/lanes-inl.h"

// Each `react` steps a model's gates and returns the potential's rate of change.

HWY_BEFORE_NAMESPACE();
namespace atrialab::HWY_NAMESPACE {

HWY_INLINE Lanes react(const MitchellSchaeffer& model, Lanes u, const Cells& cells) {
    const Lanes closed = cells[0];
    const Lanes open = all(1) - closed;
    const Lanes closing = open / (all(model.tauClose) * cells.refractoriness());
    cells.step(0, hn::IfThenElse(u < all(model.gate), closed * all(-1 / model.tauOpen), closing));
    return open * u * u * (all(1) - u) * all(1 / model.tauIn) - u * all(1 / model.tauOut);
}

HWY_INLINE Lanes react(const AlievPanfilov& model, Lanes u, const Cells& cells) {
    const Lanes v = cells[0];
    const Lanes ku = all(model.k) * u;
    const Lanes excess = u - all(model.a);
    const Lanes room = all(model.mu2) + hn::Max(u, all(0));
    const Lanes speed =
        (all(model.epsilon) * room + all(model.mu1) * v) / (room * cells.refractoriness());
    cells.step(0, all(1 / model.timeUnitMs) * speed * (ku * (all(1) - excess) - v));
    return (ku * excess * (all(1) - u) - u * v) * all(1 / model.timeUnitMs);
}

HWY_INLINE Lanes react(const FentonKarma& model, Lanes u, const Cells& cells) {
    const Lanes fastClosed = cells[0];
    const Lanes slowClosed = cells[1];
    const Lanes v = all(1) - fastClosed;
    const Lanes w = all(1) - slowClosed;
    const auto resting = u < all(model.uC);
    const Lanes reopening = hn::IfThenElse(u < all(model.uV), all(-1 / model.tauVMinusLow),
                                           all(-1 / model.tauVMinusHigh));
    cells.step(0, hn::IfThenElse(resting, fastClosed * reopening, v * all(1 / model.tauVPlus)));
    cells.step(1, hn::IfThenElse(resting, slowClosed * all(-1 / model.tauWMinus),
                                 w / (all(model.tauWPlus) * cells.refractoriness())));

    const Lanes fastInward = v * (all(1) - u) * (u - all(model.uC)) * all(1 / model.tauD);
    const Lanes sigmoid = all(1) + hn::Exp(Floats(), all(2 * model.k) * (all(model.uSi) - u));
    const Lanes slowInward = w / (all(model.tauSi) * sigmoid);
    return slowInward +
           hn::IfThenElse(resting, u * all(-1 / model.tau0), fastInward - all(1 / model.tauR));
}

} // namespace atrialab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
