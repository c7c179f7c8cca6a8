#include "learn/fibmap/training.h"

#include "base/version.h"
#include "cohort/cohort.h"
#include "cohort/sampling.h"
#include "geometry/geodesics.h"
#include "learn/fibmap/network.h"
#include "learn/trainer.h"

namespace atrialab {
namespace {

constexpr Index windowFrames = 32;

/// Preparing a view costs about as much as learning from one window of it.
constexpr Index stepsPerView = 3;

struct Patient {
    SurfaceMap waveform;
    NodeSpace space;
    Graph graph;
};

/// One patient, varied at random and seen through a random catheter.
class View {
public:
    View(const Patient& patient, Index number, Random random)
        : patient_(patient), number_(number), truth_(varyWaveform(patient.waveform, random)),
          scene_(sampleScene(truth_, patient.space, drawSampling(random), random)),
          guesses_(scene_, scene_.observations.all()) {}

    Index number() const { return number_; }

    torch::Tensor lossOnWindow(const Weights& weights, Random random) const {
        const Observations& observations = scene_.observations;
        const Index length = std::min(windowFrames, observations.frameCount);
        const Index first = random.below(observations.frameCount - length + 1);
        const Span frames{first, first + length};
        const Frames truth =
            (truth_.values.middleRows(first, length).array() - observations.offset) /
            observations.scale;
        const Frames measured = valuesIn(observations.all(), frames, observations.nodeCount);
        const Frames hidden = measured.array().isNaN().select(truth, notMeasured);
        // The logarithm makes a tenth off an easy case worth as much as a tenth off a hard one.
        return (pinballLoss(predictQuantiles(weights, patient_.graph, guesses_, frames), hidden) +
                0.04)
            .log();
    }

private:
    const Patient& patient_;
    Index number_;
    SurfaceMap truth_;
    Scene scene_;
    Guesses guesses_;
};

} // namespace

void trainFibMap(const FibMapTraining& settings, const Path& output, const Progress& progress) {
    std::vector<Patient> patients;
    for (SurfaceMap& waveform :
         loadCohort(settings.workFolder / "cohort", CohortRole::Training, settings.patients,
                    settings.seconds, progress.part(0, 0.25))) {
        NodeSpace space = unfold(waveform.mesh);
        Graph graph(waveform.mesh);
        patients.push_back({std::move(waveform), std::move(space), std::move(graph)});
    }

    ModelFile model = untrainedFibMap(settings.seed);
    model.provenance = {{"version", programVersion()},
                        {"data", "virtual patients"},
                        {"patients", std::to_string(settings.patients)},
                        {"seconds", fmt::to_string(settings.seconds)},
                        {"seed", std::to_string(settings.seed)}};
    const TrainingPlan plan{settings.workFolder / "checkpoint.h5", settings.steps, 4, 0.0025};
    std::vector<std::unique_ptr<View>> views(plan.examplesPerStep);
    const auto lossOf = [&](const Weights& weights, Index step, Index example) {
        // Examples renew their views in turn, which evens out the work.
        const Index number = (step + example) / stepsPerView * plan.examplesPerStep + example;
        if (!views[example] || views[example]->number() != number) {
            Random random(settings.seed, 2 * number + 1);
            const Patient& patient = patients[random.below(settings.patients)];
            views[example] = std::make_unique<View>(patient, number, random);
        }
        return views[example]->lossOnWindow(
            weights, Random(settings.seed, 2 * (step * plan.examplesPerStep + example + 1)));
    };
    train(model, plan, lossOf, progress.part(0.25, 1));
    writeModel(output, model);
}

} // namespace atrialab
