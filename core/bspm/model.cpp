#include "bspm/model.h"

#include "io/shipped_models.h"
#include "io/study_groups.h"

namespace atrialab {
namespace {

constexpr const char* rhythmModelFormat = "atrialab-bspm";

/// Rises whenever the features change, as no older forest fits them.
constexpr int rhythmModelVersion = 1;

constexpr double mostNovelty = 1.3;

} // namespace

RhythmVerdict RhythmModel::judge(const WindowDescription& window) const {
    if (!window.objection.empty())
        return {.reason = window.objection};
    if (!(novelty.of(window.features) <= mostNovelty))
        return {.reason =
                    "the spectrum and its modulation are unlike those of any training example"};
    const ClassProbabilities probabilities = forest.probabilities(window.features);
    return {likeliest(probabilities), probabilities};
}

std::string RhythmModel::caveat() const {
    return trainedOn == Origin::Synthetic
               ? "This classifier has only seen simulations. It has not been validated on patients."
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
        if (root.number("format_version") != rhythmModelVersion ||
            !(components >= 1 && components < 1e4))
            throw Error("this model is of another version of AtriaLab; train it again");
        model = {std::lround(components),
                 Forest(root.child("forest"), featureCount(), rhythmClassCount),
                 Novelty(root.child("novelty"), featureCount()),
                 enumNamed<Origin>(root.text("trained_on")),
                 readProvenance(root),
                 readTrials(root)};
    });
    return model;
}

} // namespace atrialab
