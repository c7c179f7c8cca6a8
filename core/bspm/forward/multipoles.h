#pragma once

#include "study/arrays.h"

// Seen from outside a ball around them, any currents act as a few multipoles at its centre:
// 1 / |far - near| is about 1 / |far| + multipolesOf(near) . potentialsOfMultipoles(far).

namespace atrialab {

inline constexpr int multipoleDegree = 6;

/// Without the monopole, as the heart's currents sum to zero.
inline constexpr Index multipoleCount = multipoleDegree * (multipoleDegree + 2L);

/// Of a point source at that place: the real solid harmonics, in Schmidt's normalisation.
Eigen::VectorXd multipolesOf(const Vec3& sourceMm);

/// Of a dipole, whose potential in an unbounded conductor is moment . r / |r|³.
Eigen::VectorXd multipolesOfDipole(const Vec3& placeMm, const Vec3& moment);

/// The potential of each multipole in an unbounded conductor.
Eigen::VectorXd potentialsOfMultipoles(const Vec3& placeMm);

} // namespace atrialab
