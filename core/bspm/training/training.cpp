#include "bspm/training/training.h"

#include "base/version.h"
#include "bspm/judging/search.h"

#include <set>

namespace atrialab {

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
    const SearchResult search = searchForest(examples, seed, progress.part(0.6, 0.85));
    progress(0.85, "Growing the forest");
    model.forest = examples.growForest(search.settings, seed);
    model.novelty = Novelty(examples);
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
