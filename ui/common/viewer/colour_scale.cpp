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

/// The widest round step of up to 20 ms that gives six bands, unless one was chosen.
double isochroneStepMs(double chosenMs, double rangeMs) {
    if (chosenMs > 0)
        return std::max(chosenMs, 0.1);
    for (const double stepMs : {20, 10, 5, 2})
        if (rangeMs >= 6 * stepMs)
            return stepMs;
    return 1;
}

} // namespace

QColor risingColour(double share) {
    return fromOklch(0.34 + 0.58 * share, 0.14 + 0.03 * share, (300 - 195 * share) * pi / 180);
}

QColor categoryColour(std::size_t index) {
    constexpr std::array hues{145, 240, 0, 60, 195, 105};
    return fromOklch(index % 2 == 0 ? 0.84 : 0.74, 0.16, hues[index % hues.size()] * pi / 180);
}

void ScaleSettings::share(const std::vector<const Field*>& fields) {
    shared.clear();
    for (const Field* field : fields) {
        if (field == nullptr)
            continue;
        auto& range =
            shared.try_emplace({field->layer, field->unit}, field->low, field->high).first->second;
        range = {std::min<double>(range.first, field->low),
                 std::max<double>(range.second, field->high)};
    }
}

std::optional<double> ScaleSettings::thresholdOf(const Layer& layer) const {
    if (layers.contains(layer) && layers.at(layer).threshold)
        return layers.at(layer).threshold;
    return layerNamed(layer).palette == Palette::Voltage ? std::optional(lowVoltageMv)
                                                         : std::nullopt;
}

ColourScale::ColourScale(const Field& field, const ScaleSettings& settings)
    : palette(layerNamed(field.layer).palette),
      bounded(layerNamed(field.layer).bounded), axis{field.low, field.high,
                                                     QString::fromStdString(field.unit)} {
    if (palette == Palette::Phase)
        return;
    if (const auto range = settings.shared.find({field.layer, field.unit});
        range != settings.shared.end())
        std::tie(axis.low, axis.high) = range->second;
    if (palette == Palette::Voltage)
        axis.high = 3 * settings.lowVoltageMv;
    const bool banded = palette == Palette::Isochrones;
    const LayerScale chosen =
        settings.layers.contains(field.layer) ? settings.layers.at(field.layer) : LayerScale();
    if (chosen.palette == "colour-blind")
        palette = Palette::Rising;
    else if (!chosen.palette.empty())
        palette = chosen.palette == "rainbow" ? Palette::Rainbow : Palette::Diverging;
    if (palette != Palette::Voltage && (chosen.low || chosen.high) &&
        chosen.low.value_or(axis.low) < chosen.high.value_or(axis.high)) {
        axis.low = chosen.low.value_or(axis.low);
        axis.high = chosen.high.value_or(axis.high);
        bounded = false;
    }
    threshold = chosen.threshold;
    if (banded)
        bandShare = std::min(1.0, isochroneStepMs(settings.isochroneMs, axis.high - axis.low) /
                                      (axis.high - axis.low));
}

QColor ColourScale::colourAt(double share) const {
    switch (palette) {
    case Palette::Phase:
        return colourOfRgb(rgbOfPhase(share));
    case Palette::Voltage:
        return voltageColour(share);
    case Palette::Isochrones:
    case Palette::Rainbow:
        return QColor::fromHsvF(static_cast<float>(0.79 * share), 0.8F, 0.95F);
    case Palette::Diverging:
        return fromOklch(0.95 - 0.9 * std::abs(share - 0.5), 0.36 * std::abs(share - 0.5),
                         (share < 0.5 ? 260 : 28) * pi / 180);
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
