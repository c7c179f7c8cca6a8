#include "mapping/methods/local_clocks.h"

#include <Eigen/SparseCore>

#include <map>
#include <numeric>
#include <utility>

namespace atrialab {
namespace {

constexpr float cyclesPerBlock = 3;
constexpr Index blocksPerPart = 48;
constexpr Index marginBlocks = 12;

/// How one node's lag differed from its mean, in one block of time.
struct LagReading {
    std::complex<float> change;
    float blocks = 0; ///< For how long it was measured.
};

/// By block, then node.
using LagReadings = std::map<std::pair<Index, int>, LagReading>;

LagReadings readLags(const CycleTemplate& cycles, Span blocks, Index blockFrames) {
    LagReadings readings;
    for (const Visit* visit : cycles.visits()) {
        const Span touched = overlap(
            blocks, {visit->firstFrame / blockFrames, (visit->frames().end - 1) / blockFrames + 1});
        for (Index block = touched.first; block < touched.end; ++block) {
            const Span frames =
                overlap(visit->frames(), {block * blockFrames, (block + 1) * blockFrames});
            const float share = static_cast<float>(frames.size()) / static_cast<float>(blockFrames);
            const auto change =
                lagOf(*visit, frames, cycles.turnedBack()) - cycles.lags()[visit->node];
            LagReading& reading = readings[{block - blocks.first, visit->node}];
            reading.blocks += share;
            reading.change += (change - reading.change) * (share / reading.blocks);
        }
    }
    return readings;
}

Eigen::MatrixXf maternAmong(const NodeSpace& from, const NodeSpace& to, float length) {
    return covariancesBetween(from, to, {Covariance::Shape::Matern, length, 0});
}

/// How alike two changes of lag are. One kind changes the pattern nearby, as a moving core does.
/// The other delays a whole region, which turns each node's lag from where it stands. The sizes
/// were chosen on training patients; halving or doubling any moves the error by about 1%.
class ChangeCovariance {
public:
    /// From readings at `sites` to changes at `nodes`.
    ChangeCovariance(const NodeSpace& space, const Eigen::VectorXcf& lags,
                     const std::vector<int>& sites, const std::vector<int>& nodes, Index blockCount)
        : nearby_(maternAmong(space(nodes, Eigen::indexing::all),
                              space(sites, Eigen::indexing::all), 20)),
          regional_(maternAmong(space(nodes, Eigen::indexing::all),
                                space(sites, Eigen::indexing::all), 45)) {
        const Eigen::VectorXcf directions = lags.array() / (lags.array().abs() + 0.1F);
        siteDirections_ = directions(sites);
        nodeDirections_ = directions(nodes);
        const NodeSpace cycles =
            cyclesPerBlock *
            Eigen::VectorXf::LinSpaced(blockCount, 0, static_cast<float>(blockCount - 1));
        const Eigen::MatrixXf brief = maternAmong(cycles, cycles, 8);
        patternInTime_ = 0.2F + 0.15F * brief.array();
        delayInTime_ = 0.4F * brief + 0.7F * maternAmong(cycles, cycles, 30);
    }

    /// From weights at [site, block] to changes at [node, block].
    Eigen::MatrixXcf operator*(const Eigen::SparseMatrix<std::complex<float>>& weights) const {
        return spread(nearby_, weights, patternInTime_) +
               nodeDirections_.asDiagonal() *
                   spread(regional_, siteDirections_.conjugate().asDiagonal() * weights,
                          delayInTime_);
    }

private:
    /// Real products are several times as fast as mixed ones.
    static Eigen::MatrixXcf spread(const Eigen::MatrixXf& overWall,
                                   const Eigen::SparseMatrix<std::complex<float>>& weights,
                                   const Eigen::MatrixXf& overTime) {
        const auto part = [&](const Eigen::SparseMatrix<float>& real) -> Eigen::MatrixXf {
            return Eigen::MatrixXf(overWall * real) * overTime;
        };
        Eigen::MatrixXcf result(overWall.rows(), overTime.cols());
        result.real() = part(weights.real());
        result.imag() = part(weights.imag());
        return result;
    }

    Eigen::MatrixXf nearby_;
    Eigen::MatrixXf regional_;
    Eigen::VectorXcf siteDirections_;
    Eigen::VectorXcf nodeDirections_;
    Eigen::MatrixXf patternInTime_;
    Eigen::MatrixXf delayInTime_;
};

/// Conjugate gradients with a diagonal preconditioner. Eigen's own want the matrix written out,
/// and its product is far cheaper than it is.
template <typename Product>
Eigen::VectorXcf solveIteratively(const Product& times, const Eigen::ArrayXf& diagonal,
                                  Eigen::VectorXcf residual) {
    constexpr int mostRounds = 40;
    Eigen::VectorXcf solution = Eigen::VectorXcf::Zero(residual.size());
    Eigen::VectorXcf direction = residual.array() / diagonal;
    float size = residual.dot(direction).real();
    const float negligible = 1e-5F * static_cast<float>(residual.size());
    for (int round = 0; round < mostRounds && size > negligible; ++round) {
        const Eigen::VectorXcf pushed = times(direction);
        const float step = size / direction.dot(pushed).real();
        solution += step * direction;
        residual -= step * pushed;
        const Eigen::VectorXcf scaled = residual.array() / diagonal;
        const float before = std::exchange(size, residual.dot(scaled).real());
        direction = scaled + size / before * direction;
    }
    return solution;
}

/// [node, block]
Eigen::MatrixXcf krigeChanges(const NodeSpace& space, const CycleTemplate& cycles,
                              const LagReadings& readings, Index blockCount) {
    if (readings.empty())
        return Eigen::MatrixXcf::Zero(space.rows(), blockCount);
    const std::vector<int> sites = visitedNodes(cycles.visits());
    std::vector<Eigen::Triplet<std::complex<float>>> cells;
    Eigen::VectorXcf changes(readings.size());
    Eigen::ArrayXf noise(readings.size());
    for (const auto& [place, reading] : readings) {
        changes[std::ssize(cells)] = reading.change;
        noise[std::ssize(cells)] = 0.05F / reading.blocks;
        cells.emplace_back(std::ranges::lower_bound(sites, place.second) - sites.begin(),
                           place.first);
    }
    // It stores its values in the readings' order.
    Eigen::SparseMatrix<std::complex<float>> weights(std::ssize(sites), blockCount);
    weights.setFromTriplets(cells.begin(), cells.end());

    const ChangeCovariance amongSites(space, cycles.lags(), sites, sites, blockCount);
    const auto times = [&](const Eigen::VectorXcf& values) {
        weights.coeffs() = values;
        const Eigen::MatrixXcf spread = amongSites * weights;
        Eigen::VectorXcf product = noise * values.array();
        for (Index cell = 0; cell < product.size(); ++cell)
            product[cell] += spread(cells[cell].row(), cells[cell].col());
        return product;
    };
    weights.coeffs() = solveIteratively(times, noise + 0.3F, changes);
    std::vector<int> nodes(space.rows());
    std::iota(nodes.begin(), nodes.end(), 0);
    return ChangeCovariance(space, cycles.lags(), sites, nodes, blockCount) * weights;
}

} // namespace

LocalClocks::LocalClocks(const ReconstructionInput& input, const CycleTemplate& cycles)
    : input_(input), cycles_(cycles),
      blockFrames_(std::lround(cyclesPerBlock / input.observations.cyclesPerFrame)),
      blockCount_((input.observations.frameCount - 1) / blockFrames_ + 1),
      parts_((blockCount_ - 1) / blocksPerPart + 1) {}

Eigen::VectorXcf LocalClocks::changesIn(Index block) const {
    block = std::clamp<Index>(block, 0, blockCount_ - 1);
    const Index first = block / blocksPerPart * blocksPerPart;
    const Span blocks =
        overlap({first - marginBlocks, first + blocksPerPart + marginBlocks}, {0, blockCount_});
    Part& part = parts_[block / blocksPerPart];
    std::call_once(part.solved, [&] {
        part.changes = krigeChanges(input_.space, cycles_, readLags(cycles_, blocks, blockFrames_),
                                    blocks.size());
    });
    return part.changes.col(block - blocks.first);
}

Eigen::VectorXcf LocalClocks::phasorsAt(Index frame) const {
    const double place =
        (static_cast<double>(frame) + 0.5) / static_cast<double>(blockFrames_) - 0.5;
    const auto before = static_cast<Index>(std::floor(place));
    const auto share = static_cast<float>(place - static_cast<double>(before));
    return (cycles_.lags() + (1 - share) * changesIn(before) + share * changesIn(before + 1)) *
           std::conj(cycles_.turnedBack()[frame]);
}

} // namespace atrialab
