#include "support/estimates.h"

namespace atrialab {

Study virtualPatientOf(SurfaceMap truth) {
    truth.name = "truth";
    truth.mesh.name = truth.chamber = "Atrium";
    truth.origin = truth.sourceOrigin = Origin::Synthetic;
    SurfaceMap estimate = truth;
    estimate.name = "fibmap";
    estimate.origin = Origin::Imputed;
    estimate.provenance = {{"method", "kriging"}, {"recording", "Catheter"}};
    estimate.recordingId = "catheter";
    estimate.settings.method = "kriging";
    estimate.selfCheck = "Its error was 0.50 times a constant's.";
    estimate.values.array() += 0.125F;
    estimate.lower = estimate.values.array() - 0.25F;
    estimate.upper = estimate.values.array() + 0.25F;
    estimate.support = Frames::Constant(truth.frameCount(), truth.values.cols(), 0.8F);

    Recording recording{"Catheter", Origin::Synthetic, truth.timeline, truth.chamber};
    recording.id = estimate.recordingId;
    const Index half = truth.frameCount() / 2;
    for (Index node = 0; node < truth.values.cols(); node += 16) {
        const ElectrodePath site(truth.mesh.vertices[node]);
        recording.channels.push_back({fmt::format("E{}", node), "mV", SignalType::Bipolar,
                                      truth.values.col(node), site, site});
        estimate.measured.push_back({static_cast<int>(node), {0, half}});
        for (Frames* level : {&estimate.lower, &estimate.values, &estimate.upper})
            level->col(node).head(half) = truth.values.col(node).head(half);
    }
    return {{truth.mesh}, {recording}, {truth, estimate}};
}

} // namespace atrialab
