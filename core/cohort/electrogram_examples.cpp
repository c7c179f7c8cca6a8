#include "cohort/electrogram_examples.h"

#include "geometry/geodesics.h"
#include "geometry/vertex_locator.h"
#include "simulate/any_lab.h"

namespace atrialab {
namespace {

constexpr Index stepFrames = ElectrodeGraph::framesPerStep;

std::vector<int> ringAround(const Mesh& wall, const Vec3& centre, Random& random) {
    constexpr std::size_t most = 16;
    std::vector<int> ring;
    for (int vertex = 0; vertex < wall.vertexCount(); ++vertex)
        if (std::abs((wall.vertices[vertex] - centre).norm() - 8) < 1.5)
            ring.push_back(vertex);
    ring = random.shuffled(ring);
    ring.resize(std::min(most, ring.size()));
    return ring;
}

/// Those of one placement, or at times of two, which makes layouts that no single one has.
std::vector<Dwell> drawDwells(const TracedPatient& patient, Random& random) {
    constexpr std::size_t mostOfAPatch = 25;
    const auto draw = [&] {
        return &patient.placements[random.below(std::ssize(patient.placements))];
    };
    const TracedPlacement* first = draw();
    if (first->traces.size() <= mostOfAPatch && random.chance(0.6))
        first = draw();
    const TracedPlacement* second = draw();
    const bool both = second != first && random.chance(0.25);
    const double kept =
        both ? random.uniform(0.3, 0.9)
             : (random.chance(0.1) ? random.uniform(0.12, 0.6) : random.uniform(0.8, 1.2));
    std::vector<Dwell> dwells;
    for (const TracedPlacement* placement : both ? std::vector{first, second} : std::vector{first})
        for (std::size_t trace = 0; trace < placement->traces.size(); ++trace)
            if (dwells.size() < 3 || random.chance(kept))
                dwells.push_back({&placement->traces[trace], placement->traces[trace].frames,
                                  placement->places[trace]});
    return dwells;
}

/// Electrodes lose contact, and mapping systems misplace them: by a little, or wholly.
void spoil(std::vector<Dwell>& dwells, Random& random) {
    if (random.chance(0.2))
        for (Dwell& dwell : dwells)
            if (random.chance(0.2))
                (random.chance(0.5) ? dwell.frames.first : dwell.frames.end) =
                    dwell.frames.first + random.below(dwell.frames.size());
    if (random.chance(0.015))
        for (Dwell& dwell : dwells)
            std::swap(dwell.place, dwells[random.below(std::ssize(dwells))].place);
}

} // namespace

PhaseTargets::PhaseTargets(Index rows, Index frames)
    : real(Frames::Zero(rows, frames)), imaginary(real), turnMs(real), weight(real) {}

void PhaseTargets::set(Index row, Index frame, const ActivationPhase& phase) {
    real(row, frame) = phase.phasor.real();
    imaginary(row, frame) = phase.phasor.imag();
    turnMs(row, frame) = 1000 * phase.turnS;
    weight(row, frame) = phase.resting ? 0.35F : 1;
}

HeardPlacement::HeardPlacement(const WatchedPatient& watched, const Recording& clean,
                               const std::vector<Signal>& recordedNoise, Random random)
    : patient(&watched), silent(random.chance(0.02)) {
    Recording recording = clean;
    const VertexLocator locator(watched.wall);
    for (Channel& channel : recording.channels) {
        vertices.push_back(
            static_cast<int>(locator.nearest(channel.electrode.positions().front())));
        positions.push_back(watched.wall.vertices[vertices.back()]);
        surrounds.push_back(ringAround(watched.wall, positions.back(), random));
        if (silent) // The one spike gives the noise its size.
            channel.samples = Signal::Unit(channel.samples.size(), 0);
    }
    amplifyAsInAnyLab(recording, watched.atrialBeatsS, recordedNoise, random);
    electrograms = conditionElectrograms(recording);
}

EncoderExample drawEncoderExample(const std::vector<HeardPlacement>& placements, Random random) {
    constexpr Index rowCount = 1536;
    const Index length = random.pick(std::array<Index, 6>{32, 96, 96, 128, 192, 192});
    const Index count = rowCount / length;
    EncoderExample example{
        count, Frames::Zero(rowCount, Electrograms::featureCount), {rowCount, 1}, {rowCount, 1}};
    for (Index stretch = 0; stretch < count; ++stretch) {
        const HeardPlacement& heard = placements[random.below(std::ssize(placements))];
        const auto& pieces = heard.electrograms.pieces;
        const Electrograms::Piece& piece = pieces[random.below(std::ssize(pieces))];
        const Index size = std::min(length, piece.frames.size());
        const Index first = piece.frames.first + random.below(piece.frames.size() - size + 1);
        example.features(Eigen::seqN(stretch, size, count), Eigen::indexing::all) =
            heard.electrograms.featuresOf(piece, {first, first + size});
        for (Index frame = 0; frame < size; ++frame) {
            const auto phaseAt = [&](int vertex) {
                return heard.silent
                           ? ActivationPhase()
                           : activationPhaseAt(heard.patient->activations[vertex],
                                               heard.electrograms.timeline.timeS(first + frame));
            };
            ActivationPhase phase = phaseAt(heard.vertices[piece.channel]);
            example.local.set(frame * count + stretch, 0, phase);
            const std::vector<int>& ring = heard.surrounds[piece.channel];
            phase.phasor = 0;
            for (const int vertex : ring)
                phase.phasor += phaseAt(vertex).phasor / static_cast<float>(ring.size());
            example.surround.set(frame * count + stretch, 0, phase);
        }
    }
    return example;
}

TracedPlacement::TracedPlacement(const HeardPlacement& heard, std::vector<PhaseTrace> encoded,
                                 const std::vector<WallPoint>& nodes)
    : traces(std::move(encoded)), timeline(heard.electrograms.timeline) {
    const Projector projector(heard.patient->graph);
    for (const PhaseTrace& trace : traces)
        places.push_back(wallPointAt(nodes, projector.project(heard.positions[trace.channel])));
}

TracedPatient::TracedPatient(const WatchedPatient& watched)
    : nodes(wallPointsOf(watched.graph, unfold(watched.graph))), rotors(watched.rotors) {
    const VertexLocator locator(watched.wall);
    for (const Vec3& node : watched.graph.vertices)
        activations.push_back(watched.activations[locator.nearest(node)]);
}

CatheterView::CatheterView(const std::vector<TracedPatient>& patients, Random random)
    : patient_(patients[random.below(std::ssize(patients))]),
      scale_(static_cast<float>(random.logUniform(0.78, 1.3))), mirrored_(random.chance(0.5)),
      timeline_(patient_.placements.front().timeline) {
    std::vector<Dwell> dwells = drawDwells(patient_, random);
    stepCount_ = dwells.front().frames.end / stepFrames;
    spoil(dwells, random);
    for (Dwell& dwell : dwells)
        dwell.place = seen(dwell.place);
    graph_.emplace(dwells, Span{0, stepCount_});
    const auto reachMm = static_cast<float>(random.uniform(0.6, 1.1)) * networkReachMm;
    for (int node = 0; node < std::ssize(patient_.nodes); ++node)
        if (isWithin(reachMm, seen(patient_.nodes[node]), dwells))
            reachedNodes_.push_back(node);
}

WallPoint CatheterView::seen(WallPoint point) const {
    point.position *= scale_;
    point.unfolded *= scale_;
    point.fromRimMm *= scale_;
    point.normal *= mirrored_ ? -1 : 1;
    return point;
}

void CatheterView::fill(Span points, Queries& queries, PhaseTargets& phases, Frames& rotors,
                        Random& random) const {
    const Index firstStep = random.below(std::max<Index>(1, stepCount_ - queries.stepCount + 1));
    for (Index point = points.first; point < points.end; ++point) {
        const int node = random.pick(reachedNodes_);
        queries.describe(point, seen(patient_.nodes[node]), *graph_, firstStep);
        for (Index step = 0; step < std::min(stepCount_, queries.stepCount); ++step) {
            const Index row = step * queries.pointCount + point;
            for (Index within = 0; within < stepFrames; ++within)
                phases.set(
                    row, within,
                    activationPhaseAt(patient_.activations[node],
                                      timeline_.timeS(stepFrames * (firstStep + step) + within)));
            const Index frame =
                ElectrodeGraph::frameOf(firstStep + step) + timeline_.samplesIn(timeline_.startS);
            for (const Track& rotor : patient_.rotors)
                if (const Singularity* core = rotor.at(frame);
                    core != nullptr &&
                    scale_ * (core->position.cast<float>() - patient_.nodes[node].position).norm() <
                        10)
                    rotors(row, (core->charge > 0) == mirrored_ ? 1 : 0) = 1;
        }
    }
}

} // namespace atrialab
