#include "simulate/coupling.h"

#include <array>
#include <map>

namespace atrialab {
namespace {

using BlockRow = std::array<float, blockNodes>;

/// A block's weights, by the neighbour that its first node would have at the same offset.
std::map<int, BlockRow> diagonalsOf(const Eigen::SparseMatrix<float>& stiffness,
                                    const Eigen::ArrayXf& masses, int first) {
    std::map<int, BlockRow> diagonals;
    for (int lane = 0; lane < blockNodes && first + lane < stiffness.cols(); ++lane) {
        const int node = first + lane;
        const float negligible = 1e-6F * stiffness.coeff(node, node);
        for (Eigen::SparseMatrix<float>::InnerIterator other(stiffness, node); other; ++other)
            if (other.row() != node && std::abs(other.value()) > negligible)
                diagonals[other.index() - lane][lane] = -other.value() / masses[node];
    }
    return diagonals;
}

void addScatteredRows(Coupling& coupling, const std::map<int, BlockRow>& diagonals, int first) {
    Blocks<float>& weights = coupling.scattered.weightsPerMs;
    const std::size_t start = weights.size();
    for (int lane = 0; lane < blockNodes; ++lane) {
        std::size_t entry = start + lane;
        for (const auto& [firstNeighbour, row] : diagonals) {
            if (row[lane] == 0)
                continue;
            if (entry >= weights.size()) {
                weights.resize(weights.size() + blockNodes);
                coupling.neighbours.resize(weights.size(), first);
            }
            weights[entry] = row[lane];
            coupling.neighbours[entry] = firstNeighbour + lane;
            entry += blockNodes;
        }
    }
}

} // namespace

Coupling sliceIntoBlocks(const Eigen::SparseMatrix<float>& stiffness,
                         const Eigen::ArrayXf& masses) {
    // A gather costs about as much as this many plain rows.
    constexpr std::size_t rowsPerGather = 6;
    const auto nodeCount = static_cast<int>(stiffness.cols());
    Coupling coupling;
    for (int first = 0; first < nodeCount; first += blockNodes) {
        const std::map<int, BlockRow> diagonals = diagonalsOf(stiffness, masses, first);
        constexpr std::size_t usualNeighbours = 6;
        if (!diagonals.empty() && diagonals.size() <= usualNeighbours * rowsPerGather &&
            diagonals.begin()->first >= 0 && diagonals.rbegin()->first + blockNodes <= nodeCount) {
            for (const auto& [firstNeighbour, row] : diagonals) {
                coupling.firstNeighbours.push_back(firstNeighbour);
                Blocks<float>& weights = coupling.consecutive.weightsPerMs;
                weights.insert(weights.end(), row.begin(), row.end());
            }
        } else {
            addScatteredRows(coupling, diagonals, first);
        }
        for (Coupling::Rows* rows : {&coupling.consecutive, &coupling.scattered})
            rows->rowStarts.push_back(static_cast<int>(rows->weightsPerMs.size() / blockNodes));
    }
    return coupling;
}

} // namespace atrialab
