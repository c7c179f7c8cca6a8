#pragma once

#include "study/arrays.h"

namespace atrialab {

/// Rows of many numbers, seen along the two directions in which they vary most.
struct PrincipalPlane {
    explicit PrincipalPlane(const Frames& rows);

    Eigen::MatrixX2f points;
    Eigen::Vector2f shares; ///< Of the variance, along each direction.
};

/// How often a system returns to a state that it was in.
struct Recurrence {
    /// From at most `mostStates` evenly spaced rows of [frame, unit] states.
    Recurrence(const Frames& states, Index mostStates);

    Index stride; ///< Frames from one state to the next.

    /// Between each two states, in units of the root mean square of all such distances.
    Eigen::MatrixXf distances;
};

} // namespace atrialab
