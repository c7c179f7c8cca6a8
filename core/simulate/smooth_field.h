#pragma once

#include "base/random.h"
#include "study/arrays.h"

namespace atrialab {

/// A random function of space with zero mean and unit variance: a sum of plane waves.
class SmoothField {
public:
    SmoothField(double wavelengthMm, Random& random);
    double operator()(const Vec3& point) const;

private:
    std::vector<Eigen::Vector4d> waves_; ///< Wave vector, then phase.
};

Vec3 randomDirection(Random& random);

} // namespace atrialab
