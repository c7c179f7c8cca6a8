#include "learn/fibmap/training.h"

#include "base/parallel.h"
#include "base/version.h"
#include "cohort/cohort.h"
#include "cohort/lab_patients.h"
#include "cohort/sampling.h"
#include "geometry/geodesics.h"
#include "learn/fibmap/network.h"
#include "learn/trainer.h"

namespace atrialab {
namespace {

constexpr Index windowFrames = 32;
constexpr double lossFloor = 0.01;

/// Preparing a view costs more than learning from one window of it.
constexpr Index stepsPerView = 4;

struct Patient {
    explicit Patient(SurfaceMap whole)
        : waveform(std::move(whole)), space(unfold(waveform.mesh)), graph(waveform.mesh) {}

    SurfaceMap waveform;
    NodeSpace space;
    Graph graph;
};

/// One patient, varied at random and seen through a random catheter.
class View {
public:
    View(const Patient& patient, Index number, Random random)
        : patient_(patient), number_(number), truth_(varyWaveform(patient.waveform, random)),
          input_(sampleInput(truth_, patient.space, drawSampling(random), random)),
          // The analyser does not see the constructor in guesses.cpp.
          // NOLINTNEXTLINE(clang-analyzer-optin.cplusplus.UninitializedObject)
          classical_(input_, input_.observations.all()) {}

    Index number() const { return number_; }

    torch::Tensor lossOnWindow(const Weights& weights, Random random) const {
        const Observations& observations = input_.observations;
        const Index length = std::min(windowFrames, observations.frameCount);
        const Index first = random.below(observations.frameCount - length + 1);
        const Span frames{first, first + length};
        const Frames truth =
            (truth_.values.middleRows(first, length).array() - observations.offset) /
            observations.scale;
        const Frames measured = valuesIn(observations.all(), frames, observations.nodeCount);
        const Frames hidden = measured.array().isNaN().select(truth, notMeasured);
        // The logarithm makes a tenth off an easy case worth as much as a tenth off a hard one.
        return (pinballLoss(runNetwork(weights, patient_.graph, classical_, frames).quantiles,
                            hidden) +
                lossFloor)
            .log();
    }

private:
    const Patient& patient_;
    Index number_;
    SurfaceMap truth_;
    ReconstructionInput input_;
    InputFeatures classical_;
};

struct TrainingData {
    std::vector<Patient> training;
    std::vector<Patient> heldOut;
    std::vector<std::string> heldOutNames;
    Provenance provenance;
};

TrainingData virtualData(const FibMapTraining& settings, const Progress& progress) {
    TrainingData data{.provenance = {{"data", "virtual patients"},
                                     {"patients", std::to_string(settings.patients)},
                                     {"seconds", fmt::to_string(settings.seconds)}}};
    for (SurfaceMap& waveform :
         loadCohort(settings.workFolder / "cohort",
                    {CohortRole::Training, settings.patients, settings.seconds}, progress))
        data.training.emplace_back(std::move(waveform));
    return data;
}

TrainingData labData(const FibMapTraining& settings, const Progress& progress) {
    std::vector<LabPatient> patients =
        Random(settings.seed).shuffled(readLabPatients(settings.data, progress));
    if (patients.size() < 2)
        throw Error("{}: training needs at least two patients, as one is held out",
                    settings.data.string());
    TrainingData data;
    double checksum = 0;
    for (LabPatient& patient : patients) {
        const bool held = 5 * data.heldOutNames.size() < patients.size();
        if (held)
            data.heldOutNames.push_back(patient.name);
        for (SurfaceMap& waveform : patient.waveforms) {
            checksum += waveform.values.cwiseAbs().cast<double>().sum();
            (held ? data.heldOut : data.training).emplace_back(std::move(waveform));
        }
    }
    // The checksum keeps a run from resuming on other data; names stay out of the weights.
    data.provenance = {{"data", fmt::format("a lab's studies ({:.9g})", checksum)},
                       {"patients", std::to_string(patients.size() - data.heldOutNames.size())}};
    return data;
}

double heldOutLoss(const Weights& weights, const std::vector<Patient>& patients) {
    Eigen::ArrayXd losses(std::max<Index>(24, std::ssize(patients)));
    parallelFor(losses.size(), [&](Index number) {
        const torch::NoGradGuard inference;
        const View view(patients[number % patients.size()], number, Random(0, number));
        losses[number] = view.lossOnWindow(weights, Random(1, number)).item<double>();
    });
    return std::exp(losses.mean()) - lossFloor;
}

} // namespace

std::string trainFibMap(const FibMapTraining& settings, const Path& output,
                        const Progress& progress) {
    ModelFile model = untrainedFibMap(settings.seed);
    const bool continuing = !settings.firstModel.empty();
    if (continuing)
        model.weights = readModel(settings.firstModel, model).weights;
    model.weights = onDevice(model.weights, settings.device);

    std::filesystem::create_directories(settings.workFolder);
    const TrainingData data =
        (settings.data.empty() ? virtualData : labData)(settings, progress.part(0, 0.25));
    const std::vector<Patient>& patients = data.training;
    model.provenance = data.provenance;
    model.provenance.insert(
        {{"version", programVersion()}, {"seed", std::to_string(settings.seed)}});
    if (continuing)
        model.provenance["first_model"] = fingerprintOf(settings.firstModel);
    const Weights before = copyOf(model.weights);

    const TrainingPlan plan{settings.workFolder / "checkpoint.h5", settings.steps, 4,
                            continuing ? 0.001 : 0.0025};
    std::vector<std::unique_ptr<View>> views(plan.examplesPerStep);
    const auto lossOf = [&](const Weights& weights, Index step, Index example) {
        // Examples renew their views in turn, which evens out the work.
        const Index number = (step + example) / stepsPerView * plan.examplesPerStep + example;
        if (!views[example] || views[example]->number() != number) {
            Random random(settings.seed, 2 * number + 1);
            const Patient& patient = patients[random.below(std::ssize(patients))];
            views[example] = std::make_unique<View>(patient, number, random);
        }
        return views[example]->lossOnWindow(
            weights, Random(settings.seed, 2 * (step * plan.examplesPerStep + example + 1)));
    };
    train(model, plan, lossOf, progress.part(0.25, 1));
    writeModel(output, model);
    if (data.heldOut.empty())
        return "";
    return fmt::format("The pinball loss on the held-out patients ({}) went from {:.3f} to {:.3f}.",
                       fmt::join(data.heldOutNames, ", "), heldOutLoss(before, data.heldOut),
                       heldOutLoss(model.weights, data.heldOut));
}

} // namespace atrialab
