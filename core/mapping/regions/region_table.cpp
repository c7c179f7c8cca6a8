#include "mapping/regions/region_table.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "mapping/layers/fields.h"
#include "mapping/layers/layers.h"

#include <numeric>

namespace atrialab {
namespace {

RegionFigures figuresOf(const std::vector<int>& vertices, const Eigen::VectorXd& areasCm2,
                        const WallValues& layer) {
    std::vector<int> known = vertices;
    std::erase_if(known, [&](int vertex) { return !std::isfinite(layer.values[vertex]); });
    if (known.empty())
        return {};
    std::ranges::sort(known, {}, [&](int vertex) { return layer.values[vertex]; });
    const double knownCm2 = areasCm2(known).sum();
    RegionFigures figures{.mean = 0, .knownShare = knownCm2 / areasCm2(vertices).sum()};
    double belowCm2 = 0;
    double underCm2 = 0;
    for (const int vertex : known) {
        const double value = layer.values[vertex];
        figures.mean += value * areasCm2[vertex] / knownCm2;
        for (const auto& [figure, level] : {std::pair{&figures.lowerQuartile, 0.25},
                                            {&figures.median, 0.5},
                                            {&figures.upperQuartile, 0.75}})
            if (belowCm2 <= level * knownCm2)
                *figure = value;
        belowCm2 += areasCm2[vertex];
        underCm2 += value < layer.threshold.value_or(0) ? areasCm2[vertex] : 0;
    }
    if (layer.threshold)
        figures.underCm2 = underCm2;
    return figures;
}

} // namespace

std::string RegionFigures::inWords() const {
    if (knownShare == 0)
        return "–";
    return fmt::format(
        "{:.{}g}{}", median, std::abs(median) < 999 ? 3 : 6,
        knownShare < 0.995 ? fmt::format(" ({:.0f}%)", std::max(1.0, 100 * knownShare)) : "");
}

Index frameOrMiddle(const Field& field, std::optional<double> timeS) {
    const auto index = timeS ? field.frameAt(*timeS) : field.frameCount / 2;
    if (!index)
        throw Error("the time {} s is outside the map, which runs from {:.2f} to {:.2f} s", *timeS,
                    field.timeline.startS, field.timeline.timeS(field.frameCount - 1));
    return *index;
}

WallValues valuesOnWall(const Field& field, const Mesh& wall, std::optional<double> timeS) {
    const FieldFrame frame = field.at(frameOrMiddle(field, timeS));
    WallValues layer{field.layer, field.title, field.unit, field.originInWords()};
    if (field.mesh->vertices == wall.vertices) {
        layer.values = (frame.support >= minimumSupport).select(frame.values, notMeasured);
        return layer;
    }
    const std::vector<SurfacePoint> places = Projector(*field.mesh).project(wall.vertices);
    layer.values = NodeValues::NullaryExpr(
        wall.vertexCount(), [&](Index vertex) { return valueAt(field, frame, places[vertex]); });
    return layer;
}

std::vector<RegionRow> measureRegions(const Mesh& wall, Regions regions,
                                      const std::vector<WallValues>& layers) {
    if (regions.empty()) {
        regions.push_back({"whole wall", std::vector<int>(wall.vertices.size())});
        std::iota(regions[0].vertices.begin(), regions[0].vertices.end(), 0);
    }
    const Eigen::VectorXd areasCm2 = vertexAreasMm2(wall) / 100;
    std::vector<RegionRow> rows;
    for (const Region& region : regions) {
        RegionRow& row = rows.emplace_back(RegionRow{region.name, areasCm2(region.vertices).sum()});
        for (const WallValues& layer : layers)
            row.layers.push_back(figuresOf(region.vertices, areasCm2, layer));
    }
    return rows;
}

std::vector<Layer> summaryLayersOf(const MapSources& sources) {
    std::vector<Layer> layers = layersToShow(sources);
    const bool moves = sources.map && sources.map->frameCount() > 1;
    std::erase_if(layers, [&](const Layer& layer) {
        return isChangeLayer(layer) || (moves && followsTheWave(layer));
    });
    return layers;
}

} // namespace atrialab
