#include "ui/common/viewer/colouring.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/layers/layers.h"
#include "mapping/layers/voltage.h"
#include "mapping/points/point_layers.h"
#include "mapping/regions/region_table.h"

#include <QObject>

namespace atrialab {
namespace {

/// Makes colour end half-way from a node with a value to one without.
constexpr float supportOfNothing = 2 * minimumSupport - 1;

Eigen::Vector3f shadeOf(float value, float support, const Axis& axis, bool cyclic) {
    if (!std::isfinite(value))
        return {0, 0, supportOfNothing};
    const auto share = static_cast<float>(axis.shareOf(value));
    if (!cyclic)
        return {share, 1, support};
    // Weighted by support, or a guess next door would tint a measured site.
    const float angle = static_cast<float>(2 * pi) * share;
    return {(support + 0.01F) * std::cos(angle), (support + 0.01F) * std::sin(angle), support};
}

Field fieldToShow(MapSources sources, const Layer& layer, const LayerOptions& options) {
    sources.options = options;
    return deriveField(layer == "potential" ? valuesLayerOf(sources) : layer, sources);
}

} // namespace

Colouring::Colouring(const std::shared_ptr<const ViewModel>& viewModel, const Layer& layer,
                     const LayerOptions& options)
    : Colouring(viewModel, fieldToShow(viewModel->sources(), layer, options)) {}

Colouring::Colouring(std::shared_ptr<const ViewModel> viewModel, Field field)
    : viewModel_(std::move(viewModel)), field_(std::move(field)) {
    if (field_->frameCount == 0)
        onWall_ = valuesOnWall(*field_, viewModel_->wall()).values;
    Mean grey;
    for (Index frame = 0; frame < std::max<Index>(field_->frameCount, 1);
         frame += field_->frameCount / 200 * 2 + 1) {
        const FieldFrame some = field_->at(frame);
        for (Index node = 0; node < some.values.size(); ++node)
            grey.add(some.isShown(node) ? 0 : 1);
    }
    greyShare_ = grey.value();
}

Colouring::Colouring(std::shared_ptr<const ViewModel> viewModel, const QString& reason)
    : viewModel_(std::move(viewModel)), reason_(reason) {}

std::pair<Origin, Origin> Colouring::origins() const {
    if (field_)
        return {field_->origin, field_->sourceOrigin};
    if (const SurfaceMap* map = viewModel_->map())
        return {map->origin, map->sourceOrigin};
    return {viewModel_->recording().header.origin, viewModel_->recording().header.origin};
}

QString Colouring::title() const {
    const std::string owner =
        field_ && layerNamed(field_->layer).needsNoMap
            ? (viewModel_->study().recordings.size() > 1 ? field_->recording : "")
            : viewModel_->mapName();
    const std::string layer = field_ ? field_->title : "";
    return QString::fromStdString(owner + (owner.empty() || layer.empty() ? "" : ": ") + layer);
}

QString Colouring::valueInWords(const Vec3& place, double timeS) const {
    const auto frame = frameAt(timeS);
    if (!frame)
        return {};
    if (!onField_)
        onField_ = std::make_shared<const Projector>(*field_->mesh);
    const float value = valueAt(*field_, field_->at(*frame), onField_->project(place));
    return std::isnan(value)
               ? QObject::tr("not known")
               : QString::fromStdString(
                     fmt::format("{:.{}g} {}", value, std::abs(value) < 999 ? 3 : 6, field_->unit))
                     .trimmed();
}

QString Colouring::areaInWords(double threshold) const {
    const Eigen::ArrayXd areasCm2 = vertexAreasMm2(viewModel_->wall()) / 100;
    return QObject::tr("%1 of %2 cm²")
        .arg((onWall_.cast<double>() < threshold).select(areasCm2, 0).sum(), 0, 'f', 1)
        .arg(onWall_.isFinite().select(areasCm2, 0).sum(), 0, 'f', 1);
}

QString Colouring::remark(const ScaleSettings& settings) const {
    if (!field_)
        return reason_;
    const auto threshold = settings.thresholdOf(field_->layer);
    if (layerNamed(field_->layer).palette == Palette::Voltage && greyShare_ < 1) {
        QString known = QObject::tr("As the mapping system filled it");
        if (field_->layer == "point-voltage")
            known = QObject::tr("Filled %1 mm around each point").arg(pointReachMm);
        else if (layerNamed(field_->layer).needsNoMap)
            known = QObject::tr("Filled %1 mm around each electrode").arg(voltageReachMm);
        return QObject::tr("%1; %2% of that is under %3 mV. That is %4.")
            .arg(known)
            .arg(qRound(100 * lowVoltageShare(*field_, *threshold)))
            .arg(*threshold)
            .arg(areaInWords(*threshold));
    }
    QStringList remarks;
    if (threshold && onWall_.size() > 0)
        remarks << QObject::tr("Under %1: %2.").arg(*threshold).arg(areaInWords(*threshold));
    if (field_->cyclic && layerNamed(field_->layer).palette == Palette::Isochrones)
        remarks << QObject::tr("Early meets late at the dark red line.");
    if (greyShare_ > 0)
        remarks << (field_->frameCount > 0 ? QObject::tr("On average %1% is grey: %2.")
                                           : QObject::tr("%1% is grey: %2."))
                       .arg(std::ceil(100 * greyShare_))
                       .arg(QString(layerNamed(field_->layer).whyGrey));
    return remarks.join(' ');
}

void Colouring::shade(std::optional<Index> frame, const Axis& axis, std::span<float> shades) const {
    Eigen::Map<Eigen::Matrix3Xf> atVertices(shades.data(), 3, std::ssize(shades) / 3);
    if (!frame)
        return void(atVertices.setZero());
    const FieldFrame now = field_->at(*frame);
    Eigen::Matrix3Xf atNodes(3, now.values.size());
    for (Index node = 0; node < atNodes.cols(); ++node)
        atNodes.col(node) = shadeOf(now.values[node], now.support[node], axis, field_->cyclic);
    if (field_->mesh == viewModel_->sources().wall)
        return void(atVertices = atNodes);
    for (Index vertex = 0; vertex < atVertices.cols(); ++vertex) {
        const auto& [position, corners, weights] = viewModel_->onMap()[vertex];
        atVertices.col(vertex) = weights[0] * atNodes.col(corners[0]) +
                                 weights[1] * atNodes.col(corners[1]) +
                                 weights[2] * atNodes.col(corners[2]);
    }
}

std::optional<Layer> firstLayerOf(const ViewModel& viewModel) {

    if (const SurfaceMap* map = viewModel.map())
        return map->phase.size() > 0 && missingInput("phase", viewModel.sources()).empty()
                   ? "phase"
                   : valuesLayerOf(viewModel.sources());
    return std::nullopt;
}

} // namespace atrialab
