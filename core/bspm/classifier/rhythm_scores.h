#pragma once

#include "bspm/rhythm_classes.h"
#include "forest/scores.h"

namespace atrialab {

struct RhythmPrediction {
    RhythmLabel truth;
    RhythmClass answer = RhythmClass::Unknown;
    ClassProbabilities probabilities = ClassProbabilities::Constant(1.0F / rhythmClassCount);
};

inline RhythmPrediction predictionOf(const RhythmLabel& truth,
                                     const ClassProbabilities& probabilities) {
    return {truth, likeliest(probabilities), probabilities};
}

/// Sensitivity, specificity and precision are of any AF against sinus rhythm. F1 and AUC are means
/// over the classes, each against the rest. `Unknown` is always a wrong answer.
enum class RhythmMetric { Accuracy, F1, Sensitivity, Specificity, Precision, Auc, LogLoss };
inline EnumNames namesOf(RhythmMetric /*tag*/) {
    return {"Accuracy", "F1", "Sensitivity", "Specificity", "Precision", "AUC", "Log loss"};
}

/// NaN if the predictions lack what it is about.
double scoreOf(RhythmMetric metric, const std::vector<RhythmPrediction>& predictions);

/// A 95% interval over individuals. For a proportion it is Wilson's, with an individual as one
/// trial, which stays wide when a few make no mistake. Otherwise it is a bootstrap's.
std::pair<double, double> intervalOf(RhythmMetric metric,
                                     const std::vector<RhythmPrediction>& predictions);

/// With a last column for `Unknown`.
Confusion confusionOf(const std::vector<RhythmPrediction>& predictions);

/// Of one class against the rest.
std::vector<RocPoint> rocCurve(const std::vector<RhythmPrediction>& predictions,
                               RhythmClass rhythm);

} // namespace atrialab
