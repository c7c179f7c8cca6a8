#include "simulate/electrograms.h"

#include "geometry/measures.h"

#include <cblas.h>

namespace atrialab {
namespace {

/// The current flows inside a wall of some thickness, so no electrode gets closer than this.
constexpr double standOffMm = 1.2;

Eigen::VectorXf inverseDistances(const Mesh& mesh, const Vec3& electrode) {
    Eigen::VectorXf inverse(mesh.vertexCount());
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        inverse[vertex] =
            static_cast<float>(1 / std::sqrt((mesh.vertices[vertex] - electrode).squaredNorm() +
                                             standOffMm * standOffMm));
    return inverse;
}

/// QRS complexes and T waves of unit height at irregular intervals.
Signal ventricularBeats(const Recording& recording, Random& random) {
    const Eigen::ArrayXf timesS = Eigen::ArrayXf::LinSpaced(
        recording.sampleCount(), 0, static_cast<float>(recording.durationS()));
    Signal beats = Signal::Zero(timesS.size());
    const auto addWave = [&](double centreS, double widthS, float height) {
        const Eigen::ArrayXf offset = (timesS - centreS) / widthS;
        beats.array() += height * (-0.5F * offset.square().min(60)).exp();
    };
    double beatS = random.uniform(0.1, 0.7);
    while (beatS < recording.durationS()) {
        addWave(beatS, 0.011, 1);
        addWave(beatS + 0.026, 0.012, -0.55F);
        addWave(beatS + 0.25, 0.045, 0.12F);
        beatS += random.uniform(0.5, 1);
    }
    return beats;
}

} // namespace

LeadField::LeadField(const Mesh& mesh, const Tissue& tissue, const std::vector<Site>& sites,
                     SignalType type)
    : weights_(RowMatrix<float>::Zero(std::ssize(sites), mesh.vertexCount())) {
    // The conductivities are folded into one gain that gives deflections of a few millivolts.
    const float gainMv = -8 / tissue.stiffness().diagonal().mean();
    for (Index row = 0; row < weights_.rows(); ++row) {
        const Site& site = sites[row];
        if (type == SignalType::Potential) {
            offsetMv_ = toMillivolts(0);
            weights_(row, nearestVertex(mesh, site.position)) = toMillivolts(1) - offsetMv_;
            continue;
        }
        const Eigen::VectorXf closeness =
            type == SignalType::Unipolar
                ? inverseDistances(mesh, site.position)
                : inverseDistances(mesh, site.position + site.poleOffset) -
                      inverseDistances(mesh, site.position - site.poleOffset);
        weights_.row(row) = gainMv * (tissue.stiffness() * closeness);
    }
}

Frames LeadField::record(const Frames& potentials) const {
    const auto samples = static_cast<int>(potentials.rows());
    const auto sites = static_cast<int>(weights_.rows());
    const auto vertices = static_cast<int>(weights_.cols());
    Frames recorded = Frames::Constant(samples, sites, offsetMv_);
    // OpenBLAS picks its vector instructions at run time, which Eigen cannot.
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, samples, sites, vertices, 1,
                potentials.data(), vertices, weights_.data(), vertices, 1, recorded.data(), sites);
    return recorded;
}

void addInterference(Recording& recording, Random& random) {
    const SignalType type = recording.channels.front().type;
    const Signal beats = ventricularBeats(recording, random);
    const double mainsHz = random.chance(0.5) ? 50 : 60;
    const double noiseMv =
        random.logUniform(0.005, 0.04) * (type == SignalType::Potential ? 20 : 1);
    // What reaches both poles alike all but cancels in a bipole.
    const double commonShare =
        type == SignalType::Unipolar ? 1 : (type == SignalType::Bipolar ? 0.05 : 0);
    const double farFieldMv = commonShare * random.uniform(0.5, 2);
    const double mainsMv = commonShare * random.uniform(0, 0.1);

    for (Channel& channel : recording.channels) {
        const double coupling = random.uniform(0.6, 1.4);
        for (Index sample = 0; sample < channel.samples.size(); ++sample) {
            const double hum = std::sin(2 * pi * mainsHz * recording.timeline.timeS(sample));
            channel.samples[sample] +=
                static_cast<float>(coupling * (farFieldMv * beats[sample] + mainsMv * hum) +
                                   noiseMv * random.normal());
        }
    }
    if (type != SignalType::Potential)
        recording.channels.push_back({"II", "mV", SignalType::Surface, beats});
}

} // namespace atrialab
