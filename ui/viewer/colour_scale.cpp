#include "ui/viewer/colour_scale.h"

#include "study/arrays.h"

namespace atrialab {
namespace {

/// From the polar form of Oklab (Ottosson 2020), in which equal steps look equal.
QColor fromOklch(double lightness, double chroma, double hueRadians) {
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
    const Eigen::Array3f rgb = (toLinear * cones).array().max(0).min(1).pow(1 / 2.2).cast<float>();
    return QColor::fromRgbF(rgb[0], rgb[1], rgb[2]);
}

QColor computeColour(Layer layer, double share) {
    if (layer == Layer::Values)
        return fromOklch(0.34 + 0.58 * share, 0.14 + 0.03 * share, (300 - 195 * share) * pi / 180);
    // Lightest just after the upstroke, so that the wavefront stands out.
    const double angle = 2 * pi * (share - 0.35);
    return fromOklch(0.66 + 0.2 * std::cos(angle), 0.145, 2.3 - angle);
}

} // namespace

QColor scaleColour(Layer layer, float share) {
    constexpr int levels = 256;
    static const auto tables = [] {
        std::array<std::array<QColor, levels>, 2> colours;
        for (const Layer each : {Layer::Phase, Layer::Values})
            for (int level = 0; level < levels; ++level)
                colours[static_cast<int>(each)][level] =
                    computeColour(each, level / (levels - 1.0));
        return colours;
    }();
    return tables[static_cast<int>(layer)]
                 [std::lround(std::clamp(share, 0.0F, 1.0F) * (levels - 1))];
}

} // namespace atrialab
