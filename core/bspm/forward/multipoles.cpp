#include "bspm/forward/multipoles.h"

#include <complex>

namespace atrialab {

Eigen::VectorXd multipolesOf(const Vec3& sourceMm) {
    Eigen::VectorXd harmonics(multipoleCount);
    Index filled = 0;
    std::complex<double> sectoral = 1;
    for (int order = 0; order <= multipoleDegree; ++order) {
        if (order > 0)
            sectoral *= std::complex(sourceMm.x(), sourceMm.y()) *
                        (order == 1 ? 1 : std::sqrt(1 - 0.5 / order));
        std::complex<double> below = 0;
        std::complex<double> harmonic = sectoral;
        for (int degree = order; degree <= multipoleDegree; ++degree) {
            if (degree > 0)
                harmonics[filled++] = harmonic.real();
            if (order > 0)
                harmonics[filled++] = harmonic.imag();
            const std::complex<double> above =
                ((2 * degree + 1) * sourceMm.z() * harmonic -
                 std::sqrt(degree * degree - order * order) * sourceMm.squaredNorm() * below) /
                std::sqrt((degree + 1) * (degree + 1) - order * order);
            below = harmonic;
            harmonic = above;
        }
    }
    return harmonics;
}

Eigen::VectorXd multipolesOfDipole(const Vec3& placeMm, const Vec3& moment) {
    constexpr double gapMm = 0.01;
    const Vec3 half = gapMm / 2 * moment.normalized();
    return moment.norm() / gapMm * (multipolesOf(placeMm + half) - multipolesOf(placeMm - half));
}

Eigen::VectorXd potentialsOfMultipoles(const Vec3& placeMm) {
    // Kelvin's transform turns a harmonic that grows outwards into one that decays.
    return multipolesOf(placeMm / placeMm.squaredNorm()) / placeMm.norm();
}

} // namespace atrialab
