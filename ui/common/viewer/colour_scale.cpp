#include "ui/common/viewer/colour_scale.h"

#include "study/colours.h"

namespace atrialab {
namespace {

QColor colourOfRgb(const Eigen::Array3f& rgb) {
    return QColor::fromRgbF(rgb[0], rgb[1], rgb[2]);
}

QColor fromOklch(double lightness, double chroma, double hueRadians) {
    return colourOfRgb(rgbOfOklch(lightness, chroma, hueRadians));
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
    : palette(layerNamed(field.layer).palette),
      bounded(layerNamed(field.layer).bounded), axis{field.low, field.high,
                                                     QString::fromStdString(field.unit)} {
    if (palette == Palette::Voltage)
        axis.high = 3 * settings.lowVoltageMv;
    if (palette == Palette::Isochrones)
        bandShare = std::min(1.0, settings.isochroneMs / axis.high);
}

QColor ColourScale::colourAt(double share) const {
    switch (palette) {
    case Palette::Phase:
        return colourOfRgb(rgbOfPhase(share));
    case Palette::Voltage:
        return voltageColour(share);
    case Palette::Isochrones: // Early is light.
        return risingColour(1 - share);
    case Palette::Rising:
        break;
    }
    return risingColour(share);
}

std::vector<std::pair<double, QString>> ColourScale::ticks(double count) const {
    if (palette == Palette::Phase)
        return {{-pi, "−π"}, {0, "0"}, {pi, "π"}};
    if (palette == Palette::Voltage)
        return {{0, "0"},
                {axis.high / 3, tickText(axis.high / 3)},
                {axis.high, "≥ " + tickText(axis.high)}};
    std::vector<std::pair<double, QString>> labelled;
    for (const double tick : axis.ticks(std::max(count, 5.0)))
        labelled.emplace_back(tick, tickText(tick));
    return labelled;
}

} // namespace atrialab
