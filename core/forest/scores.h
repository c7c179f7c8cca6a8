#pragma once

#include "study/arrays.h"

// Scores of any classifier. Classes are numbered from zero.

namespace atrialab {

/// Counts as [truth, answer]. It may have further columns, for answers that are never true.
using Confusion = Eigen::MatrixXi;

Confusion confusionOf(const std::vector<int>& truths, const std::vector<int>& answers,
                      int classCount);

/// Of one class against the rest. As in scikit-learn, what would be 0/0 is zero.
struct ClassScores {
    double precision = 0;
    double recall = 0;
    double f1 = 0;
};

ClassScores classScores(const Confusion& counts, Index ofClass);

/// The means over the classes that have examples; NaN if none has.
ClassScores macroScores(const Confusion& counts);

/// An example of a class or of the rest, and how much a classifier takes it for the class.
struct RankedExample {
    bool isPositive = false;
    float score = 0;
};

struct RocPoint {
    double falseRate = 0;
    double trueRate = 0;
};

/// From (0, 0) to (1, 1); empty if either side has no example.
std::vector<RocPoint> rocCurve(const std::vector<RankedExample>& examples);

/// NaN for an empty curve.
double areaUnder(const std::vector<RocPoint>& curve);

} // namespace atrialab
