#pragma once

#include "simulate/cells.h"

namespace atrialab {

/// Nodes are stepped in blocks of this many, the width of the widest vector unit.
inline constexpr int blockNodes = 16;

/// The diffusion operator in sliced ELLPACK form: for each block, rows of `blockNodes` entries,
/// one row for each neighbour of its best-connected node.
struct Coupling {
    std::vector<int> blockStarts; ///< Into the entries; one more than there are blocks.
    std::vector<int> neighbours;
    std::vector<float> weightsPerMs;
};

/// Each array is padded to whole blocks.
struct CellStates {
    std::vector<float> potential;
    std::vector<float> recovery;
    std::vector<float> slowGate;       ///< Fenton-Karma only.
    std::vector<float> refractoriness; ///< Stretches each cell's action potential.
};

/// Takes forward Euler steps of the monodomain equation, with the best vector instructions that
/// this processor has.
void takeSteps(const Cell& cell, const Coupling& coupling, CellStates& states, float stepMs,
               int stepCount);

} // namespace atrialab
