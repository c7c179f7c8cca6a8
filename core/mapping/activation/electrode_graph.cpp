#include "mapping/activation/electrode_graph.h"

#include "base/statistics.h"

#include <set>

namespace atrialab {
namespace {

using Square = Eigen::Matrix<float, Neighbourhood::size, Neighbourhood::size>;

constexpr float fineMm = 13;
constexpr float broadMm = 24;
constexpr float electrodeNugget = 0.06F;

/// Gaussian. The floor keeps far covariances from becoming denormal, and slow.
template <typename Squares>
auto gaussianOf(const Squares& squaredMm, float lengthMm) {
    return (squaredMm * (-0.5F / (lengthMm * lengthMm))).max(-14).exp().eval();
}

void krige(Neighbourhood& near, const Square& squaredMm) {
    const Neighbourhood::Weights present =
        (Neighbourhood::Weights::LinSpaced(0, Neighbourhood::size - 1) <
         static_cast<float>(near.count))
            .cast<float>();
    for (const bool fine : {true, false}) {
        const float lengthMm = fine ? fineMm : broadMm;
        Square among = gaussianOf(squaredMm.array(), lengthMm);
        among.diagonal().array() += electrodeNugget;
        const Eigen::LLT<Square> factor(among);
        const Neighbourhood::Weights toPoint =
            present * gaussianOf(near.distancesMm.square(), lengthMm);
        Neighbourhood::Weights& weights = fine ? near.fine : near.broad;
        weights.matrix() = factor.solve(toPoint.matrix());
        near.certainty[fine ? 0 : 1] = (weights * toPoint).sum();
        if (!fine)
            break;
        const Eigen::Map<Eigen::Array<Phasor, Neighbourhood::size, 1>> offsets(
            near.offsetsMm.data());
        const Neighbourhood::Weights pull = toPoint / (lengthMm * lengthMm);
        Eigen::Map<Eigen::Vector<Phasor, Neighbourhood::size>> slope(near.slope.data());
        slope.real() = factor.solve((pull * offsets.real()).matrix());
        slope.imag() = factor.solve((pull * offsets.imag()).matrix());
    }
}

} // namespace

ElectrodeGraph::ElectrodeGraph(const std::vector<Dwell>& dwells, Span steps) {
    const auto firstStepFrom = [](Index frame) { return (frame + 1) / framesPerStep; };
    std::set<Index> changes{steps.first, steps.end};
    for (const Dwell& dwell : dwells) {
        const Span own =
            overlap(steps, {firstStepFrom(dwell.frames.first), firstStepFrom(dwell.frames.end)});
        if (own.size() <= 0)
            continue;
        members_.push_back({dwell, own, std::vector<State>(own.size())});
        changes.insert({own.first, own.end});
    }
    for (auto change = changes.begin(); std::next(change) != changes.end(); ++change) {
        Epoch& epoch = epochs_.emplace_back(Epoch{{*change, *std::next(change)}});
        for (int member = 0; member < std::ssize(members_); ++member)
            if (members_[member].steps.contains(*change))
                epoch.members.push_back(member);
    }
    relateMembers();
}

void ElectrodeGraph::relateMembers() {
    std::array<Mean, traitCount> traits;
    for (const Epoch& epoch : epochs_) {
        for (const int index : epoch.members) {
            Member& member = members_[index];
            const PhaseTrace& trace = *member.dwell.trace;
            const Neighbourhood all = around(member.dwell.place, epoch);
            const Neighbourhood others = around(member.dwell.place, epoch, index);
            for (Index step = epoch.steps.first; step < epoch.steps.end; ++step) {
                const Index frame = frameOf(step);
                const Phasor own = trace.at(frame);
                const Phasor gradient =
                    phaseGradient(kriged(all, all.fine, frame), slopes(all, frame));
                State& state = member.states[step - member.steps.first];
                state = {gradient.real() * all.tangent + gradient.imag() * all.bitangent,
                         own * std::conj(kriged(others, others.fine, frame))};
                member.usualAgreement += state.agreement / static_cast<float>(member.steps.size());
                const Phasor turn = trace.at(frame + 2) * std::conj(trace.at(frame - 2));
                const std::array<float, traitCount> seen{
                    state.agreement.real(),
                    (own * std::conj(kriged(others, others.broad, frame))).real(),
                    others.certainty[0],
                    others.certainty[1],
                    turn.real(),
                    turn.imag(),
                    own.real(),
                    12 * state.waveVector.norm(),
                    trace.errorMs[trace.rowOf(frame)] / 8,
                    trace.bipolar ? 1.0F : 0.0F};
                for (int trait = 0; trait < traitCount; ++trait)
                    traits[trait].add(seen[trait]);
            }
        }
    }
    for (int trait = 0; trait < traitCount; ++trait)
        traits_[trait] = static_cast<float>(3 * traits[trait].value() - 1.5);
}

Neighbourhood ElectrodeGraph::around(const WallPoint& point, const Epoch& epoch,
                                     int without) const {
    std::vector<std::pair<float, int>> ranked;
    ranked.reserve(epoch.members.size());
    for (const int member : epoch.members)
        if (member != without)
            ranked.emplace_back((members_[member].dwell.place.unfolded - point.unfolded).norm(),
                                member);
    Neighbourhood near{.count = std::min(Neighbourhood::size, static_cast<int>(ranked.size())),
                       .tangent = point.normal.unitOrthogonal()};
    near.bitangent = point.normal.cross(near.tangent);
    std::ranges::partial_sort(ranked, ranked.begin() + near.count);
    Square squaredMm = 1e6F * (Square::Ones() - Square::Identity());
    for (int rank = 0; rank < near.count; ++rank) {
        std::tie(near.distancesMm[rank], near.members[rank]) = ranked[rank];
        const WallPoint& place = members_[near.members[rank]].dwell.place;
        const Eigen::Vector3f offset = place.position - point.position;
        const Phasor flat(offset.dot(near.tangent), offset.dot(near.bitangent));
        near.offsetsMm[rank] = flat * (near.distancesMm[rank] / std::sqrt(std::norm(flat) + 1e-3F));
        for (int other = 0; other < rank; ++other)
            squaredMm(rank, other) = squaredMm(other, rank) =
                (members_[near.members[other]].dwell.place.unfolded - place.unfolded).squaredNorm();
    }
    krige(near, squaredMm);
    return near;
}

Phasor ElectrodeGraph::kriged(const Neighbourhood& near, const Neighbourhood::Weights& weights,
                              Index frame) const {
    Phasor sum;
    for (int rank = 0; rank < near.count; ++rank)
        sum += weights[rank] * members_[near.members[rank]].dwell.trace->at(frame);
    return sum;
}

std::array<Phasor, 2> ElectrodeGraph::slopes(const Neighbourhood& near, Index frame) const {
    std::array<Phasor, 2> sums;
    for (int rank = 0; rank < near.count; ++rank) {
        const Phasor phasor = members_[near.members[rank]].dwell.trace->at(frame);
        sums[0] += near.slope[rank].real() * phasor;
        sums[1] += near.slope[rank].imag() * phasor;
    }
    return sums;
}

Phasor phaseGradient(Phasor estimate, const std::array<Phasor, 2>& slopes) {
    return Phasor((std::conj(estimate) * slopes[0]).imag(),
                  (std::conj(estimate) * slopes[1]).imag()) /
           (std::norm(estimate) + 0.1F);
}

} // namespace atrialab
