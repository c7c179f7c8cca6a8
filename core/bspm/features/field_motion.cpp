#include "bspm/features/field_motion.h"

#include "bspm/features/envelopes.h"
#include "bspm/leads/spectra.h"
#include "signal/fourier.h"

namespace atrialab {
namespace {

constexpr Index dipoleAxes = 3;

/// Below the floor lies only rounding, or a component that so few leads do not have.
double logShare(double part, double whole) {
    return std::log(part / whole + 1e-4);
}

void addBandShares(std::vector<double>& features, const Eigen::MatrixXcf& bins,
                   const AtrialSources& sources) {
    for (const double centreHz : {5, 10, 20, 40, 70, 110}) {
        const Eigen::VectorXf band =
            wideBand(sources.withinBandwidth(centreHz), sources.bandwidthHz);
        const Eigen::MatrixXcd passed =
            (band.asDiagonal() * bins.topRows(band.size())).cast<std::complex<double>>();
        const auto dipole = passed.leftCols(dipoleAxes);
        const Eigen::Vector3d powers = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3cd>(
                                           dipole.adjoint() * dipole, Eigen::EigenvaluesOnly)
                                           .eigenvalues();
        for (const double power :
             {powers[0], powers[1], passed.rightCols(passed.cols() - dipoleAxes).squaredNorm()})
            features.push_back(logShare(power, powers.sum()));
    }
}

Eigen::ArrayXd standardised(const Eigen::ArrayXd& values) {
    const Eigen::ArrayXd centred = values - values.mean();
    return centred / std::sqrt(centred.square().mean() + 1e-30);
}

/// Seven figures of the dipole's path, [sample, axis], once that is smoothed.
void addPathShape(std::vector<double>& features, const Eigen::MatrixXd& path) {
    const Index count = path.rows() - 2;
    const Eigen::MatrixXd velocity = path.bottomRows(count) - path.middleRows(1, count);
    const Eigen::MatrixXd acceleration = velocity - path.middleRows(1, count) + path.topRows(count);
    const Eigen::ArrayXd speed = velocity.rowwise().norm().array() + 1e-12;
    const Eigen::ArrayXd jolt = acceleration.rowwise().norm();
    const Eigen::ArrayXd forwards =
        velocity.cwiseProduct(acceleration).rowwise().sum().array() / speed;
    const auto unevenness = [](const Eigen::ArrayXd& sizes) {
        return std::sqrt((sizes / sizes.mean() - 1).square().mean());
    };
    features.insert(features.end(),
                    {standardised(speed.tail(count - 1) - speed.head(count - 1)).cube().mean(),
                     standardised(forwards).cube().mean(),
                     forwards.square().sum() / jolt.square().sum(), unevenness(speed),
                     unevenness(jolt), std::log(jolt.mean() / speed.mean()),
                     (standardised(speed) * standardised(jolt)).mean()});
}

} // namespace

std::vector<double> fieldMotionFeatures(const AtrialSources& sources) {
    const Frames& components = sources.components;
    std::vector<double> features;
    for (Index rank = 1; rank < AtrialSources::mostComponents; ++rank)
        features.push_back(
            logShare(rank < components.cols() ? components.col(rank).squaredNorm() : 0,
                     components.squaredNorm()));
    Eigen::MatrixXcf bins(spectrumLength / 2 + 1, components.cols());
    for (Index rank = 0; rank < components.cols(); ++rank)
        bins.col(rank) = binsOf(components.col(rank));
    addBandShares(features, bins, sources);
    const Eigen::ArrayXf hz = binFrequencies();
    for (const float widthHz : {15.0F, 30.0F, 60.0F}) {
        const Eigen::ArrayXf gain = (-(hz / widthHz).square() / 2).max(-20).exp() *
                                    (hz < static_cast<float>(sources.bandwidthHz)).cast<float>();
        Eigen::MatrixXd path(windowSamples - 2 * fadedSamples, dipoleAxes);
        for (Index axis = 0; axis < dipoleAxes; ++axis)
            path.col(axis) = signalOfHalfSpectrum(bins.col(axis).array() * gain, spectrumLength)
                                 .segment(fadedSamples, path.rows())
                                 .cast<double>();
        addPathShape(features, path);
    }
    return features;
}

} // namespace atrialab
