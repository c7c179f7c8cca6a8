#include "mapping/layers/dynamics.h"

namespace atrialab {

PrincipalPlane::PrincipalPlane(const Frames& rows)
    : points(Eigen::MatrixX2f::Zero(rows.rows(), 2)), shares(0, 0) {
    if (rows.size() == 0)
        return;
    const Eigen::MatrixXf centred = rows.rowwise() - rows.colwise().mean();
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver(centred.transpose() * centred);
    for (Index axis = 0; axis < std::min<Index>(2, rows.cols()); ++axis) {
        const Index rank = rows.cols() - 1 - axis;
        const Eigen::VectorXf direction = solver.eigenvectors().col(rank);
        // An eigenvector's sign is arbitrary, and a plot should not flip from run to run.
        points.col(axis) = centred * (direction.sum() < 0 ? -direction : direction).eval();
        shares[axis] =
            std::max(0.0F, solver.eigenvalues()[rank] / (centred.squaredNorm() + 1e-30F));
    }
}

Recurrence::Recurrence(const Frames& states, Index mostStates)
    : stride((states.rows() - 1) / mostStates + 1) {
    const Frames some = states(Eigen::seq(0, Eigen::indexing::last, stride), Eigen::indexing::all);
    distances = Eigen::MatrixXf::NullaryExpr(some.rows(), some.rows(), [&](Index one, Index other) {
        return (some.row(one) - some.row(other)).norm();
    });
    distances /= distances.norm() / static_cast<float>(some.rows()) + 1e-30F;
}

} // namespace atrialab
