#include "mapping/drivers/wave_layers.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/drivers/lag_field.h"
#include "mapping/drivers/magnified_waves.h"
#include "mapping/layers/fields.h"
#include "signal/fractionation.h"

namespace atrialab {
namespace {

using PlacedValues = std::vector<std::pair<Vec3, double>>;

/// The weighted mean of the finite values within reach of each node; NaN where there is none.
NodeValues spreadOver(const Mesh& mesh, const PlacedValues& values) {
    constexpr double blurMm = 4;
    return NodeValues::NullaryExpr(mesh.vertexCount(), [&](Index node) {
        Mean mean;
        for (const auto& [position, value] : values)
            if (const double distanceMm = (position - mesh.vertices[node]).norm();
                distanceMm <= Spot::reachMm && std::isfinite(value))
                mean.add(value, std::exp(-std::pow(distanceMm / blurMm, 2) / 2));
        return mean.weight() > 0 ? static_cast<float>(mean.value()) : notMeasured;
    });
}

NodeValues spreadOver(const Mesh& mesh, const LagField& field,
                      const std::function<double(const Spot&)>& valueOf) {
    PlacedValues values;
    values.reserve(field.spots.size());
    for (const Spot& spot : field.spots)
        values.emplace_back(spot.position, valueOf(spot));
    return spreadOver(mesh, values);
}

/// One or two waves would look perfectly steady.
double perWave(double sum, const Spot& spot) {
    return spot.waves.count >= 3 ? sum / spot.waves.count : notMeasured;
}

Field fieldWhereKnown(const MapSources& sources, const char* unit, const NodeValues& values,
                      float high) {
    return scaled(steadyFieldOn(sources.map, unit, {values, values.isFinite().cast<float>()}), 0,
                  high);
}

constexpr std::array directionArrays{"direction_x", "direction_y", "direction_z"};

} // namespace

Field waveDirectionField(const MapSources& sources) {
    const MagnifiedWaves waves(sources);
    const LagField lags(waves.stays, waves.mesh);
    Mesh mesh = sources.map->mesh;
    Eigen::MatrixX3f headings(mesh.vertexCount(), 3);
    for (Index axis = 0; axis < 3; ++axis)
        headings.col(axis) = spreadOver(waves.mesh, lags, [&](const Spot& spot) {
            return perWave(spot.waves.headings[axis], spot);
        });
    const std::vector<Vec3> normals = vertexNormals(mesh);
    for (Index node = 0; node < mesh.vertexCount(); ++node) {
        const Eigen::RowVector3f normal = normals[node].cast<float>();
        headings.row(node) -= headings.row(node).dot(normal) * normal;
    }
    mesh.arrays.clear();
    for (Index axis = 0; axis < 3; ++axis)
        mesh.arrays.push_back({directionArrays[axis], "", headings.col(axis)});
    Field field = fieldWhereKnown(sources, "0 to 1", headings.rowwise().norm(), 1);
    field.mesh = std::make_shared<const Mesh>(std::move(mesh));
    return field;
}

std::vector<Vec3> directionsOf(const Field& field) {
    if (field.layer != waveDirectionLayer)
        return {};
    const std::vector<MeshArray>& arrays = field.mesh->arrays;
    std::vector<Vec3> directions(field.mesh->vertexCount());
    for (Index node = 0; node < std::ssize(directions); ++node)
        directions[node] =
            Vec3(arrays[0].values[node], arrays[1].values[node], arrays[2].values[node]);
    return directions;
}

Field focalDensityField(const MapSources& sources) {
    const MagnifiedWaves waves(sources);
    return fieldWhereKnown(
        sources, "% of waves",
        spreadOver(waves.mesh, LagField(waves.stays, waves.mesh),
                   [](const Spot& spot) { return perWave(100 * spot.waves.begun, spot); }),
        50);
}

Field cycleVariationField(const MapSources& sources) {
    const MagnifiedWaves waves(sources);
    return fieldWhereKnown(sources, "%",
                           spreadOver(waves.mesh, LagField(waves.stays, waves.mesh),
                                      [](const Spot& spot) { return 100 * spot.variation; }),
                           20);
}

Field fractionationField(const MapSources& sources) {
    constexpr double marginS = 0.04;
    const PagedRecording& recording = *sources.recording;
    const Timeline& timeline = recording.header.timeline;
    const auto samplesOf = [&](double fromS, double untilS) {
        return overlap(
            {timeline.nearestSample(fromS - marginS), timeline.nearestSample(untilS + marginS)},
            {0, recording.sampleCount});
    };
    const Stays stays = staysOf(sources);
    PlacedValues counts;
    for (const std::span<const Stay> window : windowsOf(stays)) {
        const double startS =
            timeline.startS + Stay::windowS * static_cast<double>(window[0].window);
        const Span all = samplesOf(startS, startS + Stay::windowS);
        const Frames page = recording.read(all);
        for (const Stay& stay : window) {
            const Span own = overlap(samplesOf(stay.timesS.front(), stay.timesS.back()), all);
            const Channel& channel = recording.header.channels[stay.channel];
            const Signal signal = page.col(stay.channel).segment(own.first - all.first, own.size());
            if (signal.allFinite() &&
                std::ranges::none_of(channel.exclusions, [&](const Exclusion& exclusion) {
                    return overlap(exclusion.samples, own).size() > 0;
                }))
                counts.emplace_back(stay.position, static_cast<double>(countDeflections(
                                                       signal, timeline.rateHz, channel.type)) /
                                                       static_cast<double>(stay.timesS.size()));
        }
    }
    Field field = fieldWhereKnown(sources, "per wave", spreadOver(sources.map->mesh, counts), 4);
    field.low = 1;
    return field;
}

std::string missingForFractionation(const MapSources& sources) {
    return sources.map && !sources.map->activations.empty() &&
                   sources.map->sourceType != SignalType::Potential &&
                   sources.recording->sampleCount > 0
               ? ""
               : "FibMap's map of electrograms";
}

} // namespace atrialab
