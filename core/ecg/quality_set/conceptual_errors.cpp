#include "ecg/quality_set/conceptual_errors.h"

#include "ecg/beats/beats.h"

namespace atrialab {
namespace {

constexpr Index chestLeadCount = 6;

/// The energy 0.16 to 0.38 s before the QRS, over that as long after it.
double earlyOverLate(const Frames& beat) {
    return beat.middleRows(beatCentre - 38, 22).squaredNorm() /
           (beat.middleRows(beatCentre + 16, 22).squaredNorm() + 1e-9);
}

/// The mean squared second difference between neighbouring chest leads, each at a size of one.
double chestRoughness(const Frames& qrs) {
    const Frames chest = qrs.rightCols(chestLeadCount).colwise().normalized();
    constexpr Index inner = chestLeadCount - 2;
    return (chest.leftCols(inner) - 2 * chest.middleCols(1, inner) + chest.rightCols(inner))
               .squaredNorm() /
           inner;
}

/// The length of the trace over its height: 2 for one wave, or for an R and an S.
double fragmentation(const Frames& qrs) {
    const Index steps = qrs.rows() - 1;
    const Eigen::RowVectorXf heights = qrs.colwise().maxCoeff() - qrs.colwise().minCoeff();
    return (qrs.bottomRows(steps) - qrs.topRows(steps)).cwiseAbs().sum() / (heights.sum() + 1e-9);
}

/// The share of a beat beyond four spatial directions. A dipole has three.
double nonDipolarShare(const Frames& beat) {
    using Gram = Eigen::Matrix<float, independentLeadCount, independentLeadCount>;
    const Eigen::SelfAdjointEigenSolver<Gram> axes(beat.transpose() * beat, Eigen::EigenvaluesOnly);
    return std::sqrt(std::abs(axes.eigenvalues().head<4>().sum()) / (beat.squaredNorm() + 1e-9));
}

} // namespace

std::vector<ConceptualError> conceptualErrorsIn(const Frames& millivolts) {
    const auto found = findRepeatedBeat(independentLeads(millivolts));
    if (!found || !(found->worstMisfit < 1))
        return {};
    const Frames qrs = found->beat.middleRows(beatCentre - 10, 21);
    const std::array broken{limbLeadMismatch(millivolts) > 0.3, earlyOverLate(found->beat) > 3,
                            chestRoughness(qrs) > 2.2, fragmentation(qrs) > 2.35,
                            nonDipolarShare(found->beat) > 0.07};
    std::vector<ConceptualError> errors;
    for (std::size_t rule = 0; rule < broken.size(); ++rule)
        if (broken.at(rule))
            errors.push_back(static_cast<ConceptualError>(rule));
    return errors;
}

} // namespace atrialab
