#include "ecg/metrics/manifolds.h"

#include "base/parallel.h"

namespace atrialab {
namespace {

Eigen::ArrayXXf squaredDistances(const Frames& rows, const Frames& columns) {
    return Eigen::ArrayXXf::NullaryExpr(rows.rows(), columns.rows(), [&](Index row, Index column) {
        return (rows.row(row) - columns.row(column)).squaredNorm();
    });
}

/// [point, other]: whether the other lies nearer than the point's k-th neighbour in its own set.
Eigen::ArrayXX<bool> withinNeighbourhoods(const Frames& points, const Frames& others) {
    Eigen::ArrayXXf own = squaredDistances(points, points);
    for (auto column : own.colwise())
        std::nth_element(column.begin(), column.begin() + manifoldNeighbours, column.end());
    // Among copies a neighbourhood has no size, and still holds another copy.
    const Eigen::ArrayXXf distances = squaredDistances(points, others);
    return distances < own.row(manifoldNeighbours).transpose().replicate(1, others.rows()) ||
           distances == 0;
}

void normaliseRows(Frames& rows) {
    for (auto row : rows.rowwise()) {
        row.array() -= row.mean();
        row.normalize();
    }
}

} // namespace

ManifoldScores manifoldScores(const Frames& real, const Frames& synthetic) {
    const Eigen::ArrayXX<bool> nearReal = withinNeighbourhoods(real, synthetic);
    const Eigen::ArrayXX<bool> nearSynthetic = withinNeighbourhoods(synthetic, real);
    return {nearReal.colwise().any().cast<double>().mean(),
            nearSynthetic.colwise().any().cast<double>().mean(),
            nearReal.cast<double>().colwise().sum().mean() / manifoldNeighbours,
            nearReal.rowwise().any().cast<double>().mean()};
}

Signal highestCorrelations(Frames rows, Frames others) {
    constexpr Index batch = 128;
    normaliseRows(rows);
    normaliseRows(others);
    Signal highest(rows.rows());
    parallelFor((rows.rows() + batch - 1) / batch, [&](Index task) {
        const Index count = std::min(batch, rows.rows() - task * batch);
        const Frames correlations = rows.middleRows(task * batch, count) * others.transpose();
        highest.segment(task * batch, count) = correlations.rowwise().maxCoeff();
    });
    return highest;
}

} // namespace atrialab
