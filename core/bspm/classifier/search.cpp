#include "bspm/classifier/search.h"

#include "base/counted_tasks.h"
#include "base/random.h"

#include <map>

namespace atrialab {
namespace {

constexpr int searchedSettings = 50;
constexpr double leastSplit = 0.005;
constexpr std::array featureShares{0.1, 0.2, 0.4};

/// An individual's examples are near copies, so a sample of them ranks the settings as well.
constexpr std::size_t mostExamplesInSearch = 1000;

std::vector<ForestSettings> drawSettings(Random& random) {
    std::vector<ForestSettings> settings(searchedSettings);
    for (ForestSettings& drawn : settings)
        drawn = {random.pick(featureShares),
                 static_cast<int>(std::lround(random.logUniform(3, 25))),
                 random.logUniform(leastSplit, 0.1)};
    return settings;
}

} // namespace

std::vector<int> foldsByIndividual(const std::vector<RhythmLabel>& labels, std::uint64_t seed) {
    std::map<int, int> folds;
    std::vector<RhythmLabel> individuals;
    for (const RhythmLabel& label : labels)
        if (folds.emplace(label.individual, 0).second)
            individuals.push_back(label);
    if (individuals.size() < searchFolds)
        throw Error("cross-validation needs at least {} individuals, and there are {}", searchFolds,
                    individuals.size());
    individuals = Random(seed, 1).shuffled(individuals);
    std::ranges::stable_sort(individuals, {}, &RhythmLabel::rhythm);
    for (std::size_t turn = 0; turn < individuals.size(); ++turn)
        folds[individuals[turn].individual] = static_cast<int>(turn % searchFolds);
    std::vector<int> ofExamples(labels.size());
    std::ranges::transform(labels, ofExamples.begin(),
                           [&](const RhythmLabel& label) { return folds[label.individual]; });
    return ofExamples;
}

// A shallow tree is the top of a deep one, so all settings with one share of features are judged
// from one forest in each fold.
SearchResult searchForest(const RhythmExamples& examples, std::uint64_t seed,
                          const Progress& progress) {
    Random random(seed, 2);
    const std::vector<ForestSettings> settings = drawSettings(random);
    const std::vector<int> folds = foldsByIndividual(examples.labels, seed);
    const std::vector<int> order = random.permutation(std::ssize(folds));
    std::vector heldOut(settings.size(), std::vector<RhythmPrediction>(folds.size()));
    runCounted(searchFolds * std::ssize(featureShares), progress, "Searching the forest's settings",
               [&](Index task) {
                   const Index fold = task % searchFolds;
                   const double share =
                       featureShares[featureShares.size() - 1 - task / searchFolds];
                   std::vector<Index> rows;
                   std::ranges::copy_if(order, std::back_inserter(rows),
                                        [&](int row) { return folds[row] != fold; });
                   rows.resize(std::min(rows.size(), mostExamplesInSearch));
                   const Forest deep = examples.subset(rows).growForest(
                       {.featureShare = share, .smallestSplit = leastSplit}, seed + task);
                   for (std::size_t index = 0; index < settings.size(); ++index) {
                       if (settings[index].featureShare != share)
                           continue;
                       const Forest forest = deep.pruned(settings[index]);
                       for (Index row = 0; row < std::ssize(folds); ++row)
                           if (folds[row] == fold)
                               heldOut[index][row] =
                                   predictionOf(examples.labels[row],
                                                forest.probabilities(examples.features.row(row)));
                   }
               });
    const auto best =
        std::ranges::max_element(heldOut, {}, [](const std::vector<RhythmPrediction>& predictions) {
            return std::pair(scoreOf(RhythmMetric::Accuracy, predictions),
                             -scoreOf(RhythmMetric::LogLoss, predictions));
        });
    return {settings[best - heldOut.begin()], *best};
}

} // namespace atrialab
