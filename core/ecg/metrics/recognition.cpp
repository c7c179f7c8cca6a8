#include "ecg/metrics/recognition.h"

#include "base/parallel.h"
#include "base/random.h"
#include "base/statistics.h"
#include "ecg/beats/beats.h"
#include "ecg/metrics/tells.h"
#include "forest/forest.h"

namespace atrialab {
namespace {

/// [ECG, feature]: the tells, and every other sample of the mean beat in all twelve leads.
Frames diagnosticRows(const std::vector<Ecg>& ecgs) {
    constexpr Index kept = 40;
    const Frames tells = tellRows(ecgs);
    Frames rows = Frames::Zero(tells.rows(), tells.cols() + kept * ecgLeadCount);
    rows.leftCols(tells.cols()) = tells;
    parallelFor(rows.rows(), [&](Index row) {
        if (const auto found = findRepeatedBeat(independentLeads(ecgs[row].millivolts))) {
            const Frames beat =
                withDerivedLeads(found->beat)(Eigen::seqN(6, kept, 2), Eigen::indexing::all);
            rows.row(row).tail(beat.size()) = beat.reshaped().transpose();
        }
    });
    return rows;
}

} // namespace

std::vector<Recognition> recognitionOf(const std::map<std::string, std::vector<Ecg>>& synthetic,
                                       const std::vector<Ecg>& training,
                                       const std::vector<Ecg>& real, std::uint64_t seed) {
    constexpr std::size_t mostOfEach = 250;
    constexpr std::size_t fewestOfEach = 10;
    if (training.empty())
        throw Error("recognising statements needs real ECGs to learn from; give --training");
    const Frames realRows = diagnosticRows(real);
    std::vector<Recognition> found;
    for (const auto& [code, made] : synthetic) {
        const Statements statement = statementsNamed(code);
        std::array<std::vector<Ecg>, 2> sides;
        for (const int index : Random(seed).permutation(std::ssize(training)))
            if (auto& side = sides.at((training[index].statements & statement).any() ? 1 : 0);
                side.size() < mostOfEach)
                side.push_back(training[index]);
        const std::size_t count = std::min(sides[0].size(), sides[1].size());
        if (count < fewestOfEach)
            continue;
        sides[0].resize(count);
        sides[0].insert(sides[0].end(), sides[1].begin(),
                        sides[1].begin() + static_cast<Index>(count));
        std::vector<int> truths(count, 0);
        truths.resize(2 * count, 1);
        const Forest forest(diagnosticRows(sides[0]), truths, 2,
                            {.featureShare = 0.06, .treeCount = 101}, seed);
        std::array<Mean, 3> shares;
        for (Index row = 0; row < realRows.rows(); ++row)
            shares.at((real[row].statements & statement).any() ? 1 : 0)
                .add(forest.answer(realRows.row(row)));
        const Frames madeRows = diagnosticRows(made);
        for (const auto row : madeRows.rowwise())
            shares[2].add(forest.answer(row));
        found.push_back({code, std::lround(shares[1].weight()), shares[1].value(),
                         shares[2].value(), shares[0].value()});
    }
    return found;
}

} // namespace atrialab
