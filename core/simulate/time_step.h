#pragma once

#include "base/lockstep.h"
#include "simulate/cells.h"

#include <new>

namespace atrialab {

/// Nodes are stepped in blocks of this many, the width of the widest vector unit.
inline constexpr int blockNodes = 16;

/// Puts each block on a cache line of its own.
template <typename Value>
struct BlockAllocator {
    using value_type = Value; // NOLINT(readability-identifier-naming): the standard's name
    static constexpr std::align_val_t alignment{blockNodes * sizeof(Value)};

    Value* allocate(std::size_t count) {
        return static_cast<Value*>(::operator new(count * sizeof(Value), alignment));
    }
    void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, alignment); }
    bool operator==(const BlockAllocator&) const = default;
};

template <typename Value>
using Blocks = std::vector<Value, BlockAllocator<Value>>;

/// The diffusion operator. Each block has rows of `blockNodes` weights, a row holding one
/// neighbour of each node. Where those neighbours are consecutive, they load as one vector.
struct Coupling {
    /// The rows of each block: those from `rowStarts[block]` up to the next block's.
    struct Rows {
        std::vector<int> rowStarts{0};
        Blocks<float> weightsPerMs;
    };
    Rows consecutive;
    std::vector<int> firstNeighbours; ///< One for each consecutive row.
    Rows scattered;
    Blocks<int> neighbours; ///< One for each scattered weight.
};

/// Each array is padded to whole blocks.
struct CellStates {
    CellStates(const Cell& cell, std::ptrdiff_t nodeCount);

    /// In the order of `restingState`.
    std::vector<float> stateOf(std::size_t node) const;
    void setState(std::size_t node, const std::vector<float>& state);

    std::size_t variableCount;
    Blocks<float> potential;
    Blocks<float> nextPotential;
    Blocks<float> variables;      ///< [block, variable, node]
    Blocks<float> refractoriness; ///< Stretches each cell's action potential.
    Lockstep threads;

private:
    std::size_t placeOf(std::size_t node, std::size_t variable) const {
        return (node / blockNodes * variableCount + variable) * blockNodes + node % blockNodes;
    }
};

/// Takes forward Euler steps of the monodomain equation, with the best vector instructions that
/// this processor has. The result does not depend on the number of threads.
void takeSteps(const Cell& cell, const Coupling& coupling, CellStates& states, float stepMs,
               int stepCount);

} // namespace atrialab
