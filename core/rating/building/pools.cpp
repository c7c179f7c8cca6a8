#include "rating/building/pools.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "ecg/features.h"
#include "rating/building/traits.h"

namespace atrialab::rating {
namespace {

Pools poolsOfKind(const Sources& sources, const Progress& progress) {
    switch (sources.kind) {
    case ItemKind::Ecg:
        return ecgPools(sources, progress);
    case ItemKind::Electrogram:
        return electrogramPools(sources);
    case ItemKind::Map:
        return mapPools(sources);
    case ItemKind::Phase:
        break;
    }
    return phasePools(sources, progress);
}

/// Picking for diversity would favour the broken ones.
void screenSide(Pools& pools, Side side) {
    std::vector<Candidate>& candidates = pools.candidates[side];
    std::vector<Screening> found(candidates.size());
    parallelFor(std::ssize(found), [&](Index index) {
        found[index] = screened(pools.kind, candidates[index].tracing);
    });
    std::map<std::string, int> faults;
    std::vector<Index> rows;
    std::vector<Candidate> fit;
    for (Index index = 0; index < std::ssize(found); ++index) {
        if (found[index].fault.empty()) {
            rows.push_back(index);
            fit.push_back(std::move(candidates[index]));
        } else {
            ++faults[found[index].fault];
            ++pools.unfitCounts[side];
        }
    }
    for (const auto& [fault, count] : faults)
        pools.warnings.push_back(fmt::format("Left out for {}: {} of the {} {} tracings.", fault,
                                             count, found.size(), sideName(pools.kind, side)));
    candidates = std::move(fit);
    pools.features[side] = Frames(pools.features[side](rows, Eigen::indexing::all));
    pools.traits[side].resize(std::ssize(rows), std::ssize(traitsOfKind(pools.kind)));
    for (Index row = 0; row < std::ssize(rows); ++row)
        pools.traits[side].row(row) = found[rows[row]].traits;
}

} // namespace

Pools gatherPools(const Sources& sources, const Progress& progress) {
    for (const Side side : bothSides)
        if (sources.paths[side].empty() && (side == Side::Real || !hasCounterparts(sources.kind)))
            throw Error("say where the {} tracings are", sideName(sources.kind, side));
    if (std::error_code missing; sources.kind != ItemKind::Phase &&
                                 equivalent(sources.paths.real, sources.paths.synthetic, missing))
        throw Error("{}: this is given for both sides", sources.paths.real.string());
    progress(0, "Reading");
    Pools pools = poolsOfKind(sources, progress);
    pools.kind = sources.kind;
    for (const Side side : bothSides) {
        screenSide(pools, side);
        if (pools.candidates[side].empty())
            throw Error("{}: this holds no tracing that can be shown. {}",
                        sources.paths[sources.paths[side].empty() ? Side::Real : side].string(),
                        fmt::join(pools.warnings, " "));
        pools.features[side] = standardisedBy(pools.features[side], pools.features[side]);
    }
    return pools;
}

Frames courseFeatures(const std::vector<Candidate>& candidates) {
    constexpr std::array levels{0.05, 0.25, 0.5, 0.75, 0.95};
    constexpr Index lagCount = 8;
    Frames features(std::ssize(candidates), std::ssize(levels) + lagCount);
    for (Index row = 0; row < features.rows(); ++row) {
        const Frames& values = candidates[row].tracing.values;
        const Frames whole = values.array().isNaN().select(0.0F, values);
        Index column = 0;
        for (const double level : levels)
            features(row, column++) = static_cast<float>(quantile(whole.reshaped(), level));
        for (Index lag = 1; column < features.cols(); lag *= 2) {
            const Index length = std::max<Index>(1, whole.rows() - lag);
            features(row, column++) =
                (whole.topRows(length) - whole.bottomRows(length)).cwiseAbs().mean();
        }
    }
    return features;
}

} // namespace atrialab::rating
