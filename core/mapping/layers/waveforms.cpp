#include "mapping/layers/waveforms.h"

#include "base/statistics.h"
#include "mapping/phase/phase.h"

namespace atrialab {

Frames supportedWaveforms(const SurfaceMap& map) {
    Frames waveforms =
        map.signalType == SignalType::Potential ? map.values : Frames(map.phase.array().cos());
    if (map.support.size() > 0)
        waveforms = (map.support.array() >= minimumSupport).select(waveforms, notMeasured);
    // Scar has no rhythm, though its noise would give one.
    Eigen::VectorXd heights(waveforms.cols());
    for (Index node = 0; node < heights.size(); ++node) {
        const Signal waveform = waveforms.col(node);
        heights[node] = quantile(waveform, 0.99) - quantile(waveform, 0.01);
    }
    const double silent = 0.1 * quantile(heights, 0.9);
    for (Index node = 0; node < heights.size(); ++node)
        if (heights[node] <= silent)
            waveforms.col(node).fill(notMeasured);
    return waveforms;
}

FieldFrame withSupport(NodeValues values, const SurfaceMap& map) {
    NodeValues support = values.isFinite().cast<float>();
    if (map.support.size() > 0) {
        const NodeValues measuredS = framesMeasured(map) / static_cast<float>(map.timeline.rateHz);
        support *= (measuredS >= 1).select(1, NodeValues(map.support.colwise().mean()));
    }
    return {std::move(values), support};
}

FieldFrame withSupport(NodeValues values, const SurfaceMap& map, Index frame) {
    return {std::move(values), NodeValues::NullaryExpr(map.values.cols(), [&](Index node) {
                return map.supportAt(frame, node);
            })};
}

RowMatrix<bool> measuredMask(const SurfaceMap& map) {
    if (map.origin == Origin::Measured)
        return map.values.array().isFinite();
    RowMatrix<bool> mask = RowMatrix<bool>::Zero(map.frameCount(), map.values.cols());
    for (const auto& [node, frames] : map.measured)
        mask.col(node).segment(frames.first, frames.size()).setOnes();
    return mask;
}

bool isMeasured(const SurfaceMap& map, Index frame, Index node) {
    if (map.origin == Origin::Measured)
        return std::isfinite(map.values(frame, node));
    return std::ranges::any_of(map.measured, [&](const MeasuredSpan& span) {
        return span.node == node && span.frames.contains(frame);
    });
}

NodeValues framesMeasured(const SurfaceMap& map) {
    return measuredMask(map).cast<float>().colwise().sum();
}

std::shared_ptr<const SurfaceMap> withPhase(std::shared_ptr<const SurfaceMap> map) {
    if (map->phase.size() > 0 || map->frameCount() <= 2)
        return map;
    auto analysed = std::make_shared<SurfaceMap>(*map);
    analysePhase(*analysed);
    return analysed;
}

} // namespace atrialab
