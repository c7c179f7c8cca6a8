#include "simulate/time_step.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/time_step.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace atrialab::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, blockNodes>;
using Lanes = hn::Vec<Floats>;

HWY_INLINE Lanes all(float value) {
    return hn::Set(Floats(), value);
}

/// Decay would end in denormal numbers, which are a hundred times slower.
HWY_INLINE void storeFlushed(Lanes value, float* to) {
    hn::StoreU(hn::IfThenZeroElse(hn::Abs(value) < all(1e-12F), value), Floats(), to);
}

/// The cells in one vector, besides their potential.
struct Cells {
    float* recovery;
    float* slowGate;
    const float* refractoriness;
    float stepMs;
};

// Each `react` steps the gates and returns the potential's rate of change.

HWY_INLINE Lanes react(const MitchellSchaeffer& model, Lanes u, const Cells& cells) {
    const Lanes closed = hn::LoadU(Floats(), cells.recovery);
    const Lanes open = all(1) - closed;
    const Lanes closing = open / (all(model.tauClose) * hn::LoadU(Floats(), cells.refractoriness));
    const Lanes rate =
        hn::IfThenElse(u < all(model.gate), closed * all(-1 / model.tauOpen), closing);
    storeFlushed(closed + all(cells.stepMs) * rate, cells.recovery);
    return open * u * u * (all(1) - u) * all(1 / model.tauIn) - u * all(1 / model.tauOut);
}

HWY_INLINE Lanes react(const AlievPanfilov& model, Lanes u, const Cells& cells) {
    const Lanes v = hn::LoadU(Floats(), cells.recovery);
    const Lanes ku = all(model.k) * u;
    const Lanes excess = u - all(model.a);
    const Lanes room = all(model.mu2) + hn::Max(u, all(0));
    const Lanes speed = (all(model.epsilon) * room + all(model.mu1) * v) /
                        (room * hn::LoadU(Floats(), cells.refractoriness));
    storeFlushed(v + all(cells.stepMs / model.timeUnitMs) * speed * (ku * (all(1) - excess) - v),
                 cells.recovery);
    return (ku * excess * (all(1) - u) - u * v) * all(1 / model.timeUnitMs);
}

HWY_INLINE Lanes react(const FentonKarma& model, Lanes u, const Cells& cells) {
    const Lanes fastClosed = hn::LoadU(Floats(), cells.recovery);
    const Lanes slowClosed = hn::LoadU(Floats(), cells.slowGate);
    const Lanes v = all(1) - fastClosed;
    const Lanes w = all(1) - slowClosed;
    const auto resting = u < all(model.uC);
    const Lanes reopening = hn::IfThenElse(u < all(model.uV), all(-1 / model.tauVMinusLow),
                                           all(-1 / model.tauVMinusHigh));
    const Lanes fastRate =
        hn::IfThenElse(resting, fastClosed * reopening, v * all(1 / model.tauVPlus));
    const Lanes slowRate =
        hn::IfThenElse(resting, slowClosed * all(-1 / model.tauWMinus),
                       w / (all(model.tauWPlus) * hn::LoadU(Floats(), cells.refractoriness)));
    storeFlushed(fastClosed + all(cells.stepMs) * fastRate, cells.recovery);
    storeFlushed(slowClosed + all(cells.stepMs) * slowRate, cells.slowGate);

    const Lanes fastInward = v * (all(1) - u) * (u - all(model.uC)) * all(1 / model.tauD);
    const Lanes sigmoid = all(1) + hn::Exp(Floats(), all(2 * model.k) * (all(model.uSi) - u));
    const Lanes slowInward = w / (all(model.tauSi) * sigmoid);
    return slowInward +
           hn::IfThenElse(resting, u * all(-1 / model.tau0), fastInward - all(1 / model.tauR));
}

template <typename Model>
void stepOnce(const Model model, const Coupling& coupling, CellStates& states, float stepMs,
              float* next) {
    const hn::RebindToSigned<Floats> indices;
    const float* potential = states.potential.data();
    const int* neighbours = coupling.neighbours.data();
    const float* weights = coupling.weightsPerMs.data();
    for (std::size_t node = 0; node < states.potential.size(); node += hn::Lanes(Floats())) {
        const Lanes u = hn::LoadU(Floats(), potential + node);
        Lanes rate = react(
            model, u,
            {&states.recovery[node], &states.slowGate[node], &states.refractoriness[node], stepMs});
        const std::size_t end = coupling.blockStarts[node / blockNodes + 1];
        for (std::size_t entry = coupling.blockStarts[node / blockNodes] + node % blockNodes;
             entry < end; entry += blockNodes) {
            const Lanes other =
                hn::GatherIndex(Floats(), potential, hn::LoadU(indices, neighbours + entry));
            rate = hn::MulAdd(hn::LoadU(Floats(), weights + entry), other - u, rate);
        }
        storeFlushed(hn::MulAdd(all(stepMs), rate, u), next + node);
    }
}

void stepCells(const Cell& cell, const Coupling& coupling, CellStates& states, float stepMs,
               float* next) {
    if (const auto* model = std::get_if<MitchellSchaeffer>(&cell))
        stepOnce(*model, coupling, states, stepMs, next);
    if (const auto* model = std::get_if<AlievPanfilov>(&cell))
        stepOnce(*model, coupling, states, stepMs, next);
    if (const auto* model = std::get_if<FentonKarma>(&cell))
        stepOnce(*model, coupling, states, stepMs, next);
}

} // namespace atrialab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atrialab {

HWY_EXPORT(stepCells);

void takeSteps(const Cell& cell, const Coupling& coupling, CellStates& states, float stepMs,
               int stepCount) {
    std::vector<float> next(states.potential.size());
    for (int step = 0; step < stepCount; ++step) {
        HWY_DYNAMIC_DISPATCH(stepCells)(cell, coupling, states, stepMs, next.data());
        states.potential.swap(next);
    }
}

} // namespace atrialab
#endif
