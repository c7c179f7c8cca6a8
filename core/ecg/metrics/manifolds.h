#pragma once

#include "base/enum_names.h"
#include "study/arrays.h"

namespace atrialab {

/// Precision and recall (Kynkäänniemi et al. 2019); density and coverage (Naeem et al. 2020).
enum class ManifoldMetric { Precision, Recall, Density, Coverage };
inline EnumNames namesOf(ManifoldMetric /*tag*/) {
    return {"precision", "recall", "density", "coverage"};
}

/// In the order of `ManifoldMetric`.
using ManifoldScores = Eigen::Array4d;

inline constexpr Index manifoldNeighbours = 5;

/// Of two sets of [example, feature], each with more than `manifoldNeighbours` examples.
ManifoldScores manifoldScores(const Frames& real, const Frames& synthetic);

/// For each row of `rows`, its highest Pearson correlation with a row of `others`.
Signal highestCorrelations(Frames rows, Frames others);

} // namespace atrialab
