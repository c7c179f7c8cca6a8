#include "mapping/activation/queries.h"

namespace atrialab {
namespace {

constexpr Index stepFrames = Queries::framesPerStep;

/// Without the checks for infinities that make the standard product slow.
Phasor times(Phasor left, Phasor right) {
    return {left.real() * right.real() - left.imag() * right.imag(),
            left.real() * right.imag() + left.imag() * right.real()};
}

Phasor unitOf(Phasor phasor) {
    const float size = std::sqrt(std::norm(phasor));
    return size > 1e-12F ? phasor / size : 1;
}

/// Writes features one after another.
class FeatureWriter {
public:
    FeatureWriter(Frames& table, Index row) : next_(&table(row, 0)) {}

    FeatureWriter& operator<<(float value) {
        *next_++ = value;
        return *this;
    }
    FeatureWriter& operator<<(Phasor value) { return *this << value.real() << value.imag(); }

private:
    float* next_;
};

/// Multiplying by these gives a phasor, and a direction, in a point's own terms.
struct Bearings {
    Phasor phase = 1;
    Phasor direction = 1;
};

void describePairs(Queries& queries, Index row, const WallPoint& place, const ElectrodeGraph& graph,
                   const Neighbourhood& near, Index step, const Bearings& own) {
    const Index frame = ElectrodeGraph::frameOf(step);
    for (int rank = 0; rank < near.count; ++rank) {
        const ElectrodeGraph::Member& member = graph.members()[near.members[rank]];
        const ElectrodeGraph::State& state = member.states[step - member.steps.first];
        const PhaseTrace& trace = *member.dwell.trace;
        const Index pair = rank * queries.points.rows() + row;
        const float distanceMm = std::min(60.0F, near.distancesMm[rank]);
        const float window = 1 / (1 + near.distancesMm[rank] * near.distancesMm[rank] / 400);
        const Phasor offset = times(near.offsetsMm[rank], own.direction) / (15 + distanceMm / 4);
        const Phasor slope = 25.0F * times(near.slope[rank], own.direction);
        const Phasor phasor = times(trace.at(frame), own.phase);
        const Phasor wave(state.waveVector.dot(near.tangent), state.waveVector.dot(near.bitangent));
        const float lead = state.waveVector.dot(place.position - member.dwell.place.position);
        FeatureWriter(queries.pairs, pair)
            << 2.0F * phasor << times(trace.at(frame - 4), own.phase)
            << times(trace.at(frame + 4), own.phase)
            << times(trace.surround[trace.rowOf(frame)], own.phase)
            << times(phasor, std::polar(1.0F, lead)) << 10.0F * times(wave, own.direction)
            << state.agreement << 2.0F * member.usualAgreement - 1.0F << 1.5F * offset
            << distanceMm / 12 - 1.3F << 3 * near.fine[rank] << 3 * near.broad[rank]
            << std::sqrt(trace.errorMs[trace.rowOf(frame)]) / 1.5F - 1.3F
            << 2 * member.dwell.place.normal.dot(place.normal) - 1.5F
            << 1 - std::min(2.0F, member.dwell.place.fromRimMm / 10);
        FeatureWriter(queries.gates, pair)
            << near.fine[rank] << near.broad[rank] << 0.5F * slope << 0.4F * window
            << 0.4F * window * offset << 1 / (1 + distanceMm * distanceMm / 9);
        queries.channels[pair] = trace.channel;
        for (Index within = 0; within < stepFrames; ++within) {
            const Phasor then = times(trace.at(stepFrames * step + within), own.phase);
            queries.kriged(row, within) += near.fine[rank] * then.real();
            queries.kriged(row, stepFrames + within) += near.fine[rank] * then.imag();
            float* waves = &queries.waves(pair, within);
            waves[0] = waves[3 * stepFrames] = window * then.real();
            waves[stepFrames] = window * then.imag();
            waves[2 * stepFrames] = -window * then.imag();
        }
    }
}

} // namespace

Queries::Queries(Index pointTotal, Index steps)
    : pointCount(pointTotal), stepCount(steps), traits(pointCount, ElectrodeGraph::traitCount),
      points(Frames::Zero(pointCount * steps, pointFeatureCount)),
      kriged(Frames::Zero(points.rows(), 2 * framesPerStep)),
      reference(Eigen::VectorXcf::Ones(points.rows())),
      nearestMm(Signal::Constant(points.rows(), std::numeric_limits<float>::infinity())),
      pairs(Frames::Zero(Neighbourhood::size * points.rows(), pairFeatureCount)),
      gates(Frames::Zero(pairs.rows(), gateCount)),
      waves(Frames::Zero(pairs.rows(), 4 * framesPerStep)), channels(pairs.rows()) {}

void Queries::describe(Index point, const WallPoint& place, const ElectrodeGraph& graph,
                       Index firstStep) {
    traits.row(point) = graph.traits();
    std::optional<Bearings> last;
    for (const ElectrodeGraph::Epoch& epoch : graph.epochs()) {
        const Span steps = overlap(epoch.steps, {firstStep, firstStep + stepCount});
        if (steps.size() <= 0 || epoch.members.empty())
            continue;
        const Neighbourhood near = graph.around(place, epoch);
        for (Index step = steps.first; step < steps.end; ++step) {
            const Index row = (step - firstStep) * pointCount + point;
            const Index frame = ElectrodeGraph::frameOf(step);
            const Phasor fine = graph.kriged(near, near.fine, frame);
            const Phasor broad = graph.kriged(near, near.broad, frame);
            const std::array<Phasor, 2> slopes = graph.slopes(near, frame);
            const Phasor direction = unitOf(phaseGradient(fine, slopes));
            nearestMm[row] = near.distancesMm[0];
            reference[row] = unitOf(fine + 0.1F * broad);
            const Bearings own{std::conj(reference[row]), std::conj(direction)};
            const Phasor along = direction.real() * slopes[0] + direction.imag() * slopes[1];
            const Phasor across = direction.real() * slopes[1] - direction.imag() * slopes[0];
            FeatureWriter(points, row)
                << reference[row] << 2.0F * times(fine, own.phase) - 1.5F
                << 2.0F * times(broad, own.phase) - 1.0F << 20.0F * times(along, own.phase)
                << 30.0F * times(across, own.phase)
                << times(graph.kriged(near, near.fine, frame - 4), own.phase)
                << times(graph.kriged(near, near.fine, frame + 4), own.phase)
                << (last ? times(last->phase, reference[row]) : Phasor())
                << (last ? times(last->direction, direction) : Phasor())
                << 3 * near.certainty[0] - 2 << 3 * near.certainty[1] - 2
                << std::min(4.0F, near.distancesMm[0] / 8) - 1
                << 1 - std::min(2.5F, place.fromRimMm / 8) << 2 / (1 + place.fromRimMm / 3) << 1.0F;
            describePairs(*this, row, place, graph, near, step, own);
            last = own;
        }
    }
}

} // namespace atrialab
