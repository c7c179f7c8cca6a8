#pragma once

#include "simulate/time_step.h"

#include <Eigen/SparseCore>

namespace atrialab {

/// The operator -stiffness / masses, laid out for the time step. `stiffness` is symmetric, and
/// its rows sum to zero.
Coupling sliceIntoBlocks(const Eigen::SparseMatrix<float>& stiffness, const Eigen::ArrayXf& masses);

} // namespace atrialab
