#include "ui/viewer/colour_scale.h"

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

QColor phaseColour(double share) {
    // Lightest just after the upstroke, so that the wavefront stands out.
    const double angle = 2 * pi * (share - 0.35);
    return fromOklch(0.66 + 0.2 * std::cos(angle), 0.145, 2.3 - angle);
}

/// Warm below the threshold, which lies at a third, and cool above it.
QColor voltageColour(double share) {
    if (share < 1.0 / 3)
        return fromOklch(0.5 + 1.05 * share, 0.17, (25 + 195 * share) * pi / 180);
    return fromOklch(0.8 - 0.55 * share, 0.14, (200 + 110 * share) * pi / 180);
}

} // namespace

QColor risingColour(double share) {
    return fromOklch(0.34 + 0.58 * share, 0.14 + 0.03 * share, (300 - 195 * share) * pi / 180);
}

QColor categoryColour(std::size_t index) {
    constexpr std::array hues{145, 240, 0, 60, 195, 105};
    return fromOklch(index % 2 == 0 ? 0.84 : 0.74, 0.16, hues[index % hues.size()] * pi / 180);
}

ColourScale::ColourScale(const Field& field, const ScaleSettings& settings)
    : layer(field.layer), axis{field.low, field.high, QString::fromStdString(field.unit)} {
    if (layer == Layer::BipolarVoltage)
        axis.high = 3 * settings.lowVoltageMv;
    if (layer == Layer::ActivationTime)
        bandShare = std::min(1.0, settings.isochroneMs / axis.high);
}

QColor ColourScale::colourAt(double share) const {
    switch (layer) {
    case Layer::Phase:
        return phaseColour(share);
    case Layer::BipolarVoltage:
        return voltageColour(share);
    case Layer::ActivationTime: // Early is light.
        return risingColour(1 - share);
    default:
        return risingColour(share);
    }
}

std::vector<std::pair<double, QString>> ColourScale::ticks(double count) const {
    if (layer == Layer::Phase)
        return {{-pi, "−π"}, {0, "0"}, {pi, "π"}};
    if (layer == Layer::BipolarVoltage)
        return {{0, "0"},
                {axis.high / 3, tickText(axis.high / 3)},
                {axis.high, "≥ " + tickText(axis.high)}};
    std::vector<std::pair<double, QString>> labelled;
    for (const double tick : axis.ticks(std::max(count, 5.0)))
        labelled.emplace_back(tick, tickText(tick));
    return labelled;
}

} // namespace atrialab
