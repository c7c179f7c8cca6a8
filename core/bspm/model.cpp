#include "bspm/model.h"

#include "io/shipped_models.h"
#include "io/study/study_groups.h"

namespace atrialab {
namespace {

constexpr const char* rhythmModelFormat = "atrialab-bspm";

/// Rises whenever the features change. Older models keep getting those that they know.
constexpr int rhythmModelVersion = 2;

Index featuresKnownTo(const std::variant<Discriminant, KernelScores>& discriminant) {
    return std::holds_alternative<KernelScores>(discriminant) ? spectralFeatureCount()
                                                              : featureCount();
}

} // namespace

RhythmVerdict RhythmModel::vote(const WindowDescription& window) const {
    if (!window.objection.empty())
        return {.reason = window.objection};
    const Eigen::RowVectorXf known = window.features.head(featuresKnownTo(discriminant));
    Eigen::RowVectorXf features(known.size() + rhythmClassCount);
    features << known,
        std::visit([&](const auto& scorer) { return scorer.scores(known); }, discriminant);
    const ClassProbabilities probabilities = forest.probabilities(features);
    return {likeliest(probabilities), probabilities};
}

RhythmVerdict RhythmModel::judge(const WindowDescription& window) const {
    const std::string objection =
        window.objection.empty() ? novelty.objectionTo(window.features.head(spectralFeatureCount()))
                                 : window.objection;
    if (!objection.empty())
        return {.reason = objection};
    RhythmVerdict verdict = vote(window);
    // QRS complexes that are left look like P waves, and would hide fibrillation.
    if (verdict.rhythm == RhythmClass::Sinus && window.hasIrregularComplexes)
        return {.reason = "there are complexes at irregular times, which could not be cancelled"};
    if (verdict.rhythm == RhythmClass::Sinus && verdict.probabilities.maxCoeff() < 0.5F)
        return {.reason = "sinus rhythm leads, but the two kinds of AF together are likelier"};
    return verdict;
}

std::string RhythmModel::caveat() const {
    return trainedOn == Origin::Synthetic
               ? "The classifier of AF's mechanism has only seen simulations. It has not been "
                 "validated on patients."
               : "This classifier was trained on a lab's own recordings, and knows only their "
                 "kind.";
}

void writeRhythmModel(const Path& path, const RhythmModel& model) {
    createHdf5(path, [&](const Hdf5Group& root) {
        root.set("format", rhythmModelFormat);
        root.set("format_version", rhythmModelVersion);
        root.set("components", static_cast<int>(model.componentCount));
        root.set("trained_on", nameOf(model.trainedOn));
        writeProvenance(root, model.provenance);
        std::get<Discriminant>(model.discriminant).write(root.addChild("discriminant"));
        model.forest.write(root.addChild("forest"));
        model.novelty.write(root.addChild("novelty"));
        writeTrials(root, model.trials);
    });
}

RhythmModel readRhythmModel(const Path& path) {
    RhythmModel model;
    readHdf5(path.empty() ? shippedModel("bspm.h5") : path, [&](const Hdf5Group& root) {
        if (!root.hasAttribute("format") || root.text("format") != rhythmModelFormat)
            throw Error(
                "this is not a body-surface model; make one with 'atrialab-cli train bspm'");
        const double components = root.number("components");
        const double version = root.number("format_version");
        if ((version != 1 && version != rhythmModelVersion) ||
            !(components >= 1 && components < 1e4))
            throw Error("this model is of another version of AtriaLab; train it again");
        decltype(model.discriminant) discriminant;
        if (version == 1)
            discriminant = KernelScores(root.child("discriminant"));
        else
            discriminant = Discriminant(root.child("discriminant"));
        model = {std::lround(components),
                 discriminant,
                 Forest(root.child("forest"), featuresKnownTo(discriminant) + rhythmClassCount,
                        rhythmClassCount),
                 Novelty(root.child("novelty"), spectralFeatureCount()),
                 enumNamed<Origin>(root.text("trained_on")),
                 readProvenance(root),
                 readTrials(root)};
    });
    return model;
}

} // namespace atrialab
