#include "ui/workspaces/mapping/export/look_options.h"

#include "io/text.h"
#include "ui/common/worker/job_list.h"

namespace atrialab {

QStringList layerOptionFlags(const LayerOptions& options) {
    QStringList flags;
    if (!options.referenceChannel.empty())
        flags << optionOf("reference", options.referenceChannel);
    if (options.referencePlace)
        flags << optionOf("reference", fmt::to_string(fmt::join(*options.referencePlace, ",")));
    if (options.windowMs)
        flags << optionOf("window",
                          fmt::format("{},{}", options.windowMs->first, options.windowMs->second));
    if (!options.before.empty())
        flags << optionOf("before", options.before);
    return flags;
}

QStringList lookFlags(const DisplaySettings& display, const MarkChoice& marks) {
    const auto cell = [](std::optional<double> value) {
        return value ? fmt::to_string(*value) : "";
    };
    QStringList flags;
    for (const auto& [layer, scale] : display.scales.layers)
        flags << optionOf("scale",
                          fmt::format("{},{},{},{},{}", layer, cell(scale.low), cell(scale.high),
                                      cell(scale.threshold), scale.palette));
    for (const std::string& kind : marks.kinds)
        flags << optionOf("show", kind);
    if (display.names)
        flags << "--show=names";
    if (!marks.lesionValue.empty())
        flags << optionOf("lesion-value", marks.lesionValue);
    return flags;
}

LayerOptions layerOptionsOf(const DrawingRequest::Look& look) {
    LayerOptions options{.referenceChannel = look.referenceChannel, .before = look.before};
    if (look.referencePlace.size() == 3)
        options.referencePlace = Vec3(look.referencePlace.data());
    if (look.windowMs.size() == 2)
        options.windowMs = {look.windowMs[0], look.windowMs[1]};
    return options;
}

std::map<Layer, LayerScale> layerScalesOf(const DrawingRequest::Look& look) {
    std::map<Layer, LayerScale> scales;
    for (const std::string& entry : look.scales) {
        // From the end, as an array's name may hold commas.
        const QString text = QString::fromStdString(entry);
        const auto part = [&](int fromEnd) {
            return text.section(',', -fromEnd, -fromEnd).toStdString();
        };
        scales[text.section(',', 0, -5).toStdString()] = {
            parseNumber(part(4)), parseNumber(part(3)), parseNumber(part(2)), part(1)};
    }
    return scales;
}

} // namespace atrialab
