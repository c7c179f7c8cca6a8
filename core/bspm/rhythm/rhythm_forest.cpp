#include "bspm/rhythm/rhythm_forest.h"

#include "bspm/rhythm/rhythm_features.h"
#include "io/shipped_models.h"
#include "io/study/study_groups.h"

namespace atrialab {
namespace {

constexpr const char* rhythmForestFormat = "atrialab-rhythm";
constexpr int rhythmForestVersion = 1;

} // namespace

std::string RhythmAnswer::inWords() const {
    return fmt::format(
        "{} ({})", nameOf(rhythm),
        reason.empty() ? fmt::format("{:.2f}", std::min(0.99F, probabilities.maxCoeff())) : reason);
}

RhythmAnswer answerFrom(const RhythmShares& probabilities) {
    Index best = 0;
    const float probability = probabilities.maxCoeff(&best);
    const auto rhythm = static_cast<SurfaceRhythm>(best);
    // To call AF sinus rhythm is the worst mistake.
    if (probability < (rhythm == SurfaceRhythm::Sinus ? 0.7F : 0.55F))
        return {SurfaceRhythm::Unknown, probabilities, "no rhythm is likely enough"};
    return {rhythm, probabilities,
            rhythm == SurfaceRhythm::Unknown ? "it looks like noise or a test signal" : ""};
}

RhythmShares RhythmForest::calibrated(const RhythmShares& shares) const {
    const RhythmShares scaled = weights.array() * shares.array().pow(static_cast<float>(sharpness));
    return scaled / scaled.sum();
}

RhythmAnswer RhythmForest::judge(const SurfaceBeats& found) const {
    if (found.leads.size() == 0)
        return {.reason = "fewer than three leads are good"};
    return answerFrom(calibrated(forest.probabilities(rhythmFeaturesOf(found))));
}

void writeRhythmForest(const Path& path, const RhythmForest& model) {
    createHdf5(path, [&](const Hdf5Group& root) {
        root.set("format", rhythmForestFormat);
        root.set("format_version", rhythmForestVersion);
        root.set("sharpness", model.sharpness);
        root.setArray<float>("weights", model.weights);
        writeProvenance(root, model.provenance);
        model.forest.write(root.addChild("forest"));
    });
}

RhythmForest readRhythmForest(const Path& path) {
    RhythmForest model;
    readHdf5(path.empty() ? shippedModel("rhythm.h5") : path, [&](const Hdf5Group& root) {
        if (!root.hasAttribute("format") || root.text("format") != rhythmForestFormat ||
            root.number("format_version") != rhythmForestVersion)
            throw Error("this is no rhythm model of this version; make one with 'atrialab-cli "
                        "train rhythm'");
        const Frames weights = root.array<float>("weights", surfaceRhythmCount);
        const double sharpness = root.number("sharpness");
        if (weights.rows() != 1 || !weights.allFinite() ||
            !(weights.minCoeff() > 0 && sharpness > 0 && sharpness < 10))
            throw Error("its calibration is damaged; restore the file from a copy");
        model = {Forest(root.child("forest"), rhythmFeatureCount, surfaceRhythmCount), sharpness,
                 weights, readProvenance(root)};
    });
    return model;
}

} // namespace atrialab
