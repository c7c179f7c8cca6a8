#include "forest/scores.h"

#include <map>

namespace atrialab {

Confusion confusionOf(const std::vector<int>& truths, const std::vector<int>& answers,
                      int classCount) {
    Confusion counts = Confusion::Zero(classCount, classCount);
    for (std::size_t example = 0; example < truths.size(); ++example)
        ++counts(truths[example], answers[example]);
    return counts;
}

ClassScores classScores(const Confusion& counts, Index ofClass) {
    const double hits = counts(ofClass, ofClass);
    if (hits == 0)
        return {};
    const int answers = counts.col(ofClass).sum();
    const int examples = counts.row(ofClass).sum();
    return {hits / answers, hits / examples, 2 * hits / (answers + examples)};
}

ClassScores macroScores(const Confusion& counts) {
    Eigen::Array3d sum = Eigen::Array3d::Zero();
    double classes = 0;
    for (Index row = 0; row < counts.rows(); ++row) {
        const ClassScores scores = classScores(counts, row);
        sum += Eigen::Array3d(scores.precision, scores.recall, scores.f1);
        classes += counts.row(row).sum() > 0 ? 1 : 0;
    }
    sum /= classes;
    return {sum[0], sum[1], sum[2]};
}

std::vector<RocPoint> rocCurve(const std::vector<RankedExample>& examples) {
    std::map<float, RocPoint, std::greater<>> steps;
    for (const RankedExample& example : examples) {
        RocPoint& step = steps[example.score];
        ++(example.isPositive ? step.trueRate : step.falseRate);
    }
    std::vector<RocPoint> curve(1);
    for (const auto& [threshold, step] : steps)
        curve.push_back(
            {curve.back().falseRate + step.falseRate, curve.back().trueRate + step.trueRate});
    const RocPoint all = curve.back();
    if (all.falseRate == 0 || all.trueRate == 0)
        return {};
    for (RocPoint& point : curve)
        point = {point.falseRate / all.falseRate, point.trueRate / all.trueRate};
    return curve;
}

double areaUnder(const std::vector<RocPoint>& curve) {
    double area = curve.empty() ? std::numeric_limits<double>::quiet_NaN() : 0;
    for (std::size_t point = 1; point < curve.size(); ++point)
        area += (curve[point].falseRate - curve[point - 1].falseRate) *
                (curve[point].trueRate + curve[point - 1].trueRate) / 2;
    return area;
}

} // namespace atrialab
