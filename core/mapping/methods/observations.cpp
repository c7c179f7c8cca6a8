#include "mapping/methods/observations.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/vertex_locator.h"
#include "signal/cycle.h"

#include <set>

namespace atrialab {
namespace {

template <typename Series>
Frames layOut(const Visits& visits, Span frames, Index nodeCount, const Series& seriesOf) {
    Frames sums = Frames::Zero(frames.size(), nodeCount);
    Frames counts = sums;
    for (const Visit* visit : visits) {
        const Span shared = overlap(visit->frames(), frames);
        if (shared.size() <= 0 || seriesOf(*visit).size() == 0)
            continue;
        const Index row = shared.first - frames.first;
        sums.col(visit->node).segment(row, shared.size()) +=
            seriesOf(*visit).segment(shared.first - visit->firstFrame, shared.size());
        counts.col(visit->node).segment(row, shared.size()).array() += 1;
    }
    return sums.cwiseQuotient(counts); // 0 / 0 is NaN.
}

void standardise(Observations& observations, const std::vector<Stretch>& stretches) {
    Mean mean;
    Mean variance;
    for (const Stretch& stretch : stretches)
        mean.add(stretch.waveform.cast<double>().mean(),
                 static_cast<double>(stretch.waveform.size()));
    for (const Stretch& stretch : stretches)
        variance.add((stretch.waveform.cast<double>().array() - mean.value()).square().mean(),
                     static_cast<double>(stretch.waveform.size()));
    observations.offset = mean.value();
    observations.scale = variance.value() > 0 ? std::sqrt(variance.value()) : 1;
}

} // namespace

Visits Observations::all() const {
    Visits pointers;
    for (const Visit& visit : visits)
        pointers.push_back(&visit);
    return pointers;
}

Observations observe(const ActivationWaveforms& activations, Index nodeCount,
                     const NodeFinder& nodeAt) {
    Observations observations{activations.timeline, activations.frameCount, nodeCount,
                              activations.cycleHz / activations.timeline.rateHz};
    standardise(observations, activations.stretches);
    PhasorFit fitPhasors(observations.cyclesPerFrame);
    for (const Stretch& stretch : activations.stretches) {
        const Signal values =
            ((stretch.waveform.cast<double>().array() - observations.offset) / observations.scale)
                .cast<float>();
        Eigen::VectorXcf phasors;
        if (observations.cyclesPerFrame * static_cast<double>(values.size()) >= 0.8)
            phasors = fitPhasors(values);

        std::vector<int> nodes(values.size());
        for (Index frame = 0; frame < values.size(); ++frame)
            nodes[frame] = nodeAt(stretch.channel, stretch.firstFrame + frame);
        for (auto first = nodes.begin(); first != nodes.end();) {
            const auto end =
                std::find_if(first, nodes.end(), [&](int node) { return node != *first; });
            const auto part = Eigen::seqN(first - nodes.begin(), end - first);
            if (*first >= 0)
                observations.visits.push_back(
                    {stretch.channel, *first, stretch.firstFrame + part.first(), values(part),
                     phasors.size() > 0 ? Eigen::VectorXcf(phasors(part)) : Eigen::VectorXcf()});
            first = end;
        }
    }
    return observations;
}

Observations observe(const ActivationWaveforms& activations, const Recording& recording,
                     const Mesh& graph) {
    // An electrode that trembles on the border between two nodes stays with one of them.
    const double stillMm = 0.3 * meanEdgeMm(graph);
    const VertexLocator locator(graph);
    std::vector<Vec3> anchors(recording.channels.size(), Vec3::Constant(notMeasured));
    std::vector<int> nodes(recording.channels.size());
    return observe(activations, graph.vertexCount(), [&](Index index, Index frame) {
        const Channel& channel = recording.channels[index];
        const double timeS = activations.timeline.timeS(frame);
        const auto position = channel.onWall.at(timeS);
        if (!position || !std::isfinite(channel.samples[recording.timeline.nearestSample(timeS)]))
            return -1;
        if (!((*position - anchors[index]).norm() < stillMm))
            nodes[index] = static_cast<int>(locator.nearest(anchors[index] = *position));
        return nodes[index];
    });
}

Frames valuesIn(const Visits& visits, Span frames, Index nodeCount) {
    return layOut(visits, frames, nodeCount,
                  [](const Visit& visit) -> const Signal& { return visit.values; });
}

std::array<Frames, 2> phasorsIn(const Visits& visits, Span frames, Index nodeCount) {
    return {
        layOut(visits, frames, nodeCount, [](const Visit& visit) { return visit.phasors.real(); }),
        layOut(visits, frames, nodeCount, [](const Visit& visit) { return visit.phasors.imag(); })};
}

Eigen::VectorXf framesAtNodes(const Visits& visits, Index nodeCount) {
    Eigen::VectorXf counts = Eigen::VectorXf::Zero(nodeCount);
    for (const Visit* visit : visits)
        counts[visit->node] += static_cast<float>(visit->values.size());
    return counts;
}

std::vector<int> visitedNodes(const Visits& visits) {
    std::set<int> nodes;
    for (const Visit* visit : visits)
        nodes.insert(visit->node);
    return {nodes.begin(), nodes.end()};
}

} // namespace atrialab
