#include "signal/drift.h"

#include "signal/filters.h"

#include <Eigen/Cholesky>

namespace atrialab {

Signal withoutDrift(const Signal& signal, double rateHz, bool underBeats) {
    constexpr int rounds = 8;
    constexpr double weightOfBeats = 0.02;
    const Index count = signal.size();
    const Index terms =
        2 + static_cast<Index>(std::min(3.0, static_cast<double>(count) / rateHz / 2));
    const Eigen::ArrayXd known = signal.array().isFinite().cast<double>();
    if (known.sum() < static_cast<double>(4 * terms))
        return signal;
    const Eigen::ArrayXd values = signal.array().isFinite().select(signal, 0).cast<double>();
    Eigen::MatrixXd powers = Eigen::MatrixXd::Ones(count, terms);
    for (Index term = 1; term < terms; ++term)
        powers.col(term) =
            powers.col(term - 1).cwiseProduct(Eigen::VectorXd::LinSpaced(count, -1, 1));

    // Asymmetric least squares: what lies above the last fit hardly counts in the next.
    Eigen::ArrayXd weights = known;
    Eigen::ArrayXd baseline;
    for (int round = 0; round < (underBeats ? rounds : 1); ++round) {
        const Eigen::MatrixXd weighted = weights.matrix().asDiagonal() * powers;
        const Eigen::MatrixXd normal = weighted.transpose().lazyProduct(powers);
        baseline = powers * normal.ldlt().solve(weighted.transpose() * values.matrix());
        weights = (values > baseline).select(weightOfBeats * known, known);
    }
    return (signal.cast<double>().array() - baseline).cast<float>();
}

Signal withoutWander(const Signal& signal, double cycleSamples) {
    const Signal smooth = transformStretches(signal, [&](const Signal& stretch) {
        return movingMean(stretch, std::lround(0.05 * cycleSamples));
    });
    // Each block is long enough to hold a rest, wherever it begins.
    const Index blocks = std::max<Index>(
        1, static_cast<Index>(static_cast<double>(signal.size()) / (1.1 * cycleSamples)));
    Signal baseline = Signal::Zero(signal.size());
    std::optional<Index> last;
    for (Index block = 0; block < blocks; ++block) {
        const Index first = block * signal.size() / blocks;
        const auto part = smooth.segment(first, (block + 1) * signal.size() / blocks - first);
        if (!part.allFinite())
            continue;
        Index lowest = 0;
        const float level = part.minCoeff(&lowest);
        lowest += first;
        const Index from = last.value_or(0);
        baseline.segment(from, lowest - from + 1).setLinSpaced(last ? smooth[from] : level, level);
        last = lowest;
    }
    if (last)
        baseline.tail(signal.size() - *last).fill(smooth[*last]);
    return signal - baseline;
}

} // namespace atrialab
