#include "bspm/forward/heart.h"

#include "base/statistics.h"
#include "bspm/forward/multipoles.h"
#include "bspm/products.h"
#include "geometry/measures.h"
#include "signal/filters.h"
#include "simulate/right_atrium.h"
#include "simulate/tissue_watcher.h"
#include "simulate/wall_layers.h"

namespace atrialab {
namespace {

constexpr double tissueRateHz = 1000;

/// Sums the wall's membrane currents into multipoles, a few milliseconds at a time.
class MultipoleRecorder {
public:
    MultipoleRecorder(const Mesh& wall, const Tissue& tissue, const Vec3& centre, Random random)
        : layers_(wall, false, Pickup{}, random), waiting_(10, wall.vertexCount()),
          ionic_(std::holds_alternative<Courtemanche>(tissue.cell())) {
        Eigen::MatrixXf harmonics(wall.vertexCount(), multipoleCount);
        std::vector<double> radiiMm;
        for (Index vertex = 0; vertex < wall.vertexCount(); ++vertex) {
            harmonics.row(vertex) = multipolesOf(wall.vertices[vertex] - centre).cast<float>();
            radiiMm.push_back((wall.vertices[vertex] - centre).norm());
        }
        radiusMm_ = quantile(radiiMm, 0.98);
        // The wall's thickness and the conductivities are one gain, for P waves of about 0.1 mV.
        const Stiffness& stiffness = tissue.stiffness();
        weights_ = Eigen::MatrixXf(stiffness * harmonics).transpose();
        weights_ *= -40 / stiffness.diagonal().mean();
    }

    void record(const Tissue& tissue) {
        waiting_.row(filled_++) = tissue.potential();
        if (filled_ < waiting_.rows())
            return;
        if (!ionic_)
            layers_.reshape(waiting_);
        const Frames latest = rowProducts(waiting_, weights_);
        multipoles_.insert(multipoles_.end(), latest.data(), latest.data() + latest.size());
        filled_ = 0;
    }

    HeartSources sources() const {
        const Index count = std::ssize(multipoles_) / multipoleCount;
        const auto all = Frames::Map(multipoles_.data(), count, multipoleCount);
        HeartSources sources{.atrium = Frames(count / 2, multipoleCount), .radiusMm = radiusMm_};
        for (Index multipole = 0; multipole < multipoleCount; ++multipole)
            sources.atrium.col(multipole) =
                lowPass(all.col(multipole), tissueRateHz, 150)(Eigen::seqN(0, count / 2, 2));
        return sources;
    }

private:
    WallLayers layers_;
    Frames waiting_;
    bool ionic_;
    int filled_ = 0;
    Frames weights_; ///< [multipole, vertex]
    std::vector<float> multipoles_;
    double radiusMm_ = 0;
};

/// The same beats as in the catheter's lead II.
Signal ventricularLead(Index sampleCount, const std::vector<double>& atrialBeatsS,
                       std::uint64_t seed) {
    Recording silence{
        .timeline = {HeartSources::rateHz},
        .channels = {{.type = SignalType::Unipolar, .samples = Signal::Zero(sampleCount)}}};
    amplify(silence, {.farField = false, .mains = false, .noise = false}, atrialBeatsS, seed);
    return silence.channels.back().samples;
}

} // namespace

VirtualHeart simulateHeart(const PatientSettings& settings, const Progress& progress) {
    std::optional<MultipoleRecorder> recorder;
    std::optional<RightAtrium> right;
    Vec3 centre = Vec3::Zero();
    std::vector<double> beatsS;
    VirtualHeart heart{simulatePatient(
        settings, progress.part(0, 0.7), [&](const Mesh& wall, const Episode& episode) {
            if (!recorder) {
                centre = surfaceCentre(wall);
                recorder.emplace(wall, episode.tissue(), centre, Random(settings.seed, 6));
                if (!settings.mesh && settings.anatomy == AnatomyKind::LeftAtrium)
                    right.emplace(wall, episode, settings.rhythm, Random(settings.seed, 22));
            }
            recorder->record(episode.tissue());
            if (right)
                right->watch(episode);
            beatsS = episode.beatsS();
        })};
    heart.sources = recorder->sources();
    if (right) {
        recorder.emplace(right->wall(), right->tissue(), centre, Random(settings.seed, 23));
        double doneS = 0;
        right->replay([&] {
            doneS += 1 / tissueRateHz;
            progress(0.7 + 0.3 * doneS / settings.seconds, "Simulating the right atrium");
            recorder->record(right->tissue());
        });
        heart.sources.rightAtrium = recorder->sources().atrium;
        heart.sources.atrium += heart.sources.rightAtrium;
    }
    heart.sources.ventricles = ventricularLead(heart.sources.atrium.rows(), beatsS, settings.seed);
    return heart;
}

} // namespace atrialab
