#pragma once

#include "study/arrays.h"

// Red, green and blue, from 0 to 1.

namespace atrialab {

/// From the polar form of Oklab (Ottosson 2020), in which equal steps look equal.
inline Eigen::Array3f rgbOfOklch(double lightness, double chroma, double hueRadians) {
    const Eigen::Matrix3d toCones{{1, 0.3963377774, 0.2158037573},
                                  {1, -0.1055613458, -0.0638541728},
                                  {1, -0.0894841775, -1.2914855480}};
    const Eigen::Matrix3d toLinear{{4.0767416621, -3.3077115913, 0.2309699292},
                                   {-1.2684380046, 2.6097574011, -0.3413193965},
                                   {-0.0041960863, -0.7034186147, 1.7076147010}};
    const Vec3 cones =
        (toCones * Vec3(lightness, chroma * std::cos(hueRadians), chroma * std::sin(hueRadians)))
            .array()
            .cube();
    return (toLinear * cones).array().max(0).min(1).pow(1 / 2.2).cast<float>();
}

/// `share` runs from 0 at -π to 1 at π.
inline Eigen::Array3f rgbOfPhase(double share) {
    // Lightest just after the upstroke, so that the wavefront stands out.
    const double angle = 2 * pi * (share - 0.35);
    return rgbOfOklch(0.66 + 0.2 * std::cos(angle), 0.145, 2.3 - angle);
}

} // namespace atrialab
