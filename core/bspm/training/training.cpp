#include "bspm/training/training.h"

#include "base/parallel.h"
#include "base/version.h"
#include "bspm/classifier/search.h"
#include "bspm/training/decoys.h"

#include <set>

namespace atrialab {
namespace {

/// Without the windows to which there is an objection.
RhythmExamples examplesOf(const std::vector<WindowDescription>& windows,
                          const std::vector<RhythmLabel>& labels) {
    RhythmExamples examples{
        Frames(std::ranges::count(windows, "", &WindowDescription::objection), featureCount())};
    for (std::size_t window = 0; window < windows.size(); ++window) {
        if (windows[window].objection.empty()) {
            examples.features.row(std::ssize(examples.labels)) = windows[window].features;
            examples.labels.push_back(labels[window]);
        }
    }
    return examples;
}

} // namespace

RhythmModel fitRhythmModel(const LabelledWindows& data, bool withPca, std::uint64_t seed,
                           std::vector<std::string>& warnings, const Progress& progress) {
    RhythmModel model{.componentCount = withPca ? chooseComponentCount(data.windows) : withoutPca,
                      .trainedOn = data.origin};
    const std::vector<WindowDescription> windows =
        describeWindows(data.windows, model.componentCount, progress.part(0, 0.6));
    std::map<std::string, int> objections;
    for (const WindowDescription& window : windows)
        if (!window.objection.empty())
            ++objections[window.objection];
    for (const auto& [objection, count] : objections)
        warnings.push_back(
            fmt::format("{} of {} windows were left out: {}.", count, windows.size(), objection));

    const RhythmExamples examples = examplesOf(windows, data.labels);
    std::set<RhythmClass> rhythms;
    std::set<int> individuals;
    for (const RhythmLabel& label : examples.labels) {
        rhythms.insert(label.rhythm);
        individuals.insert(label.individual);
    }
    if (rhythms.size() < 2)
        throw Error("training needs usable recordings of at least two rhythms, and has {}. {}",
                    rhythms.size(), fmt::join(warnings, " "));
    Frames scores;
    model.discriminant = Discriminant(examples, foldsByIndividual(examples.labels, seed), scores);
    RhythmExamples scored{Frames(scores.rows(), featureCount() + scores.cols()), examples.labels};
    scored.features << examples.features, scores;
    const SearchResult search = searchForest(scored, seed, progress.part(0.6, 0.8));

    const Index decoyCount = std::clamp<Index>(scores.rows() / 8, 30, 1200);
    const RhythmExamples decoys =
        examplesOf(describeWindows(decoyWindows(decoyCount, seed), model.componentCount,
                                   progress.part(0.8, 0.9)),
                   std::vector<RhythmLabel>(decoyCount));
    progress(0.9, "Growing the forest");
    parallelFor(2, [&](Index task) {
        if (task == 0)
            model.forest = scored.growForest(search.settings, seed);
        else
            model.novelty =
                Novelty({examples.features.leftCols(spectralFeatureCount()), examples.labels},
                        decoys.features.leftCols(spectralFeatureCount()));
    });
    const std::string summary = fmt::format(
        "{} windows of {} individuals; {}; {}", examples.labels.size(), individuals.size(),
        withPca ? fmt::format("{} components", model.componentCount) : "every lead",
        search.settings.inWords());
    model.provenance = {
        {"version", programVersion()}, {"seed", std::to_string(seed)}, {"summary", summary}};
    model.trials = {{"Cross-validation during the search",
                     data.origin == Origin::Synthetic ? "Simulations" : "Recordings", summary,
                     search.heldOut}};
    return model;
}

} // namespace atrialab
