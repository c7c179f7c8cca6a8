#include "bspm/leads/components.h"

#include "bspm/products.h"

namespace atrialab {

PrincipalAxes::PrincipalAxes(const Frames& leads) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver(columnProducts(leads, leads));
    axes_ = solver.eigenvectors().rowwise().reverse().transpose();
    variances_ = solver.eigenvalues().reverse().cwiseMax(0);
}

double PrincipalAxes::shareOf(Index count) const {
    return variances_.head(std::min(count, variances_.size())).sum() / variances_.sum();
}

Frames PrincipalAxes::project(const Frames& leads, Index count) const {
    return rowProducts(leads, axes_.topRows(std::min(count, axes_.rows())));
}

} // namespace atrialab
