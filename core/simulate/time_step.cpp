#include "simulate/time_step.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/time_step.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

// Only after foreach_target.h.
#include "simulate/courtemanche-inl.h"
#include "simulate/phenomenological-inl.h"

#ifndef ATRIALAB_TIME_STEP_SHARE
#define ATRIALAB_TIME_STEP_SHARE
namespace atrialab {

/// One thread's part of one step.
struct StepShare {
    std::ptrdiff_t firstBlock;
    std::ptrdiff_t endBlock;
    const float* potential;
    float* next;
    float stepMs;
};

} // namespace atrialab
#endif

HWY_BEFORE_NAMESPACE();
namespace atrialab::HWY_NAMESPACE {

template <typename Model>
void stepShare(const Model model, const Coupling& coupling, CellStates& states,
               const StepShare share) {
    // Copies, as a vector store may alias anything and would have them read again.
    const int* consecutiveStarts = coupling.consecutive.rowStarts.data();
    const float* consecutiveWeights = coupling.consecutive.weightsPerMs.data();
    const int* firstNeighbours = coupling.firstNeighbours.data();
    const int* scatteredStarts = coupling.scattered.rowStarts.data();
    const float* scatteredWeights = coupling.scattered.weightsPerMs.data();
    const int* neighbours = coupling.neighbours.data();
    float* variables = states.variables.data();
    const float* refractoriness = states.refractoriness.data();
    const auto variableCount = static_cast<std::ptrdiff_t>(states.variableCount);
    const auto width = static_cast<std::ptrdiff_t>(hn::Lanes(Floats()));

    for (auto block = share.firstBlock; block < share.endBlock; ++block) {
        for (std::ptrdiff_t lane = 0; lane < blockNodes; lane += width) {
            const auto node = block * blockNodes + lane;
            const Lanes u = load(share.potential + node);
            Lanes inflow = all(0);
            for (std::ptrdiff_t row = consecutiveStarts[block]; row < consecutiveStarts[block + 1];
                 ++row) {
                const Lanes other =
                    hn::LoadU(Floats(), share.potential + firstNeighbours[row] + lane);
                inflow = hn::MulAdd(load(consecutiveWeights + row * blockNodes + lane), other - u,
                                    inflow);
            }
            for (std::ptrdiff_t row = scatteredStarts[block]; row < scatteredStarts[block + 1];
                 ++row) {
                const auto entry = row * blockNodes + lane;
                const Lanes other = hn::GatherIndex(Floats(), share.potential,
                                                    hn::Load(Integers(), neighbours + entry));
                inflow = hn::MulAdd(load(scatteredWeights + entry), other - u, inflow);
            }
            const Cells cells{variables + block * variableCount * blockNodes + lane,
                              refractoriness + node, share.stepMs};
            storeFlushed(hn::MulAdd(all(share.stepMs), inflow + react(model, u, cells), u),
                         share.next + node);
        }
    }
}

void stepCells(const Cell& cell, const Coupling& coupling, CellStates& states,
               const StepShare& share) {
    if (const auto* model = std::get_if<MitchellSchaeffer>(&cell))
        stepShare(*model, coupling, states, share);
    if (const auto* model = std::get_if<AlievPanfilov>(&cell))
        stepShare(*model, coupling, states, share);
    if (const auto* model = std::get_if<FentonKarma>(&cell))
        stepShare(*model, coupling, states, share);
    if (const auto* model = std::get_if<Courtemanche>(&cell))
        stepShare(TabulatedCourtemanche{*model}, coupling, states, share);
}

} // namespace atrialab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace atrialab {

HWY_EXPORT(stepCells);

CellStates::CellStates(const Cell& cell, std::ptrdiff_t nodeCount)
    : variableCount(restingState(cell).size() - 1),
      potential((nodeCount + blockNodes - 1) / blockNodes * blockNodes), nextPotential(potential),
      variables(potential.size() * variableCount), refractoriness(potential.size(), 1) {
    const std::vector<float> rest = restingState(cell);
    for (std::size_t node = 0; node < potential.size(); ++node)
        setState(node, rest);
}

std::vector<float> CellStates::stateOf(std::size_t node) const {
    std::vector<float> state{potential[node]};
    for (std::size_t variable = 0; variable < variableCount; ++variable)
        state.push_back(variables[placeOf(node, variable)]);
    return state;
}

void CellStates::setState(std::size_t node, const std::vector<float>& state) {
    potential[node] = state[0];
    for (std::size_t variable = 0; variable < variableCount; ++variable)
        variables[placeOf(node, variable)] = state[variable + 1];
}

void takeSteps(const Cell& cell, const Coupling& coupling, CellStates& states, float stepMs,
               int stepCount) {
    const std::ptrdiff_t blockCount = std::ssize(states.potential) / blockNodes;
    // With less work than this, a thread would mostly wait for the others.
    constexpr std::ptrdiff_t leastVariablesPerThread = 4000;
    const std::array potentials{states.potential.data(), states.nextPotential.data()};
    states.threads.run(
        stepCount, static_cast<int>(std::ssize(states.variables) / leastVariablesPerThread),
        [&](int step, int thread, int threadCount) {
            const StepShare share{blockCount * thread / threadCount,
                                  blockCount * (thread + 1) / threadCount, potentials[step % 2],
                                  potentials[1 - step % 2], stepMs};
            HWY_DYNAMIC_DISPATCH(stepCells)(cell, coupling, states, share);
        });
    if (stepCount % 2 == 1)
        states.potential.swap(states.nextPotential);
}

} // namespace atrialab
#endif
