#include "learn/fibmap/electrograms/training.h"

#include "base/counted_tasks.h"
#include "base/version.h"
#include "io/inspection.h"
#include "learn/fibmap/electrograms/model.h"
#include "learn/trainer.h"
#include "signal/filters.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

/// Each channel at 1 kHz, with unit variance.
std::vector<Signal> readNoise(const std::vector<Path>& paths) {
    std::vector<Signal> noise;
    for (const Path& path : paths) {
        for (const Recording& recording : inspect(path).study.recordings) {
            constexpr double usualHz =
                360; // Of the MIT-BIH records, whose copies often state none.
            const double rateHz =
                recording.timeline.rateHz > 0 ? recording.timeline.rateHz : usualHz;
            for (const Channel& channel : recording.channels) {
                const Signal signal =
                    highPass(resampled(bridged(channel.samples), rateHz, 1000), 1000, 0.1);
                noise.emplace_back(signal.normalized() * std::sqrt(signal.size()));
            }
        }
    }
    return noise;
}

struct WatchedCohort {
    std::vector<WatchedPatient> patients;
    std::vector<Signal> noise;
    std::uint64_t seed = 0;

    /// Each `hearing` draws other amplifiers.
    std::vector<HeardPlacement> heard(Index patient, Index hearing) const {
        std::vector<HeardPlacement> placements;
        for (const Recording& clean : patients[patient].placements)
            placements.emplace_back(patients[patient], clean, noise,
                                    Random(seed + 1 + hearing, 100 * patient + placements.size()));
        return placements;
    }
};

void trainEncoder(ModelFile& model, const WatchedCohort& cohort, const TrainingPlan& plan,
                  const Progress& progress) {
    std::vector<HeardPlacement> placements;
    if (stepsLeft(plan) > 0) {
        std::vector<std::vector<HeardPlacement>> byPatient(cohort.patients.size());
        runCounted(std::ssize(byPatient), progress.part(0, 0.15), "Recording",
                   [&](Index patient) { byPatient[patient] = cohort.heard(patient, 0); });
        for (std::vector<HeardPlacement>& own : byPatient)
            std::ranges::move(own, std::back_inserter(placements));
    }
    const auto lossOf = [&](const Weights& weights, Index step, Index number) {
        const EncoderExample example = drawEncoderExample(
            placements, Random(cohort.seed, step * plan.examplesPerStep + number + 1));
        const auto read = runEncoder(weights, toTensor(example.features), example.stretchCount)
                              .unsqueeze(2)
                              .unbind(0);
        return phaseLoss({read[0], read[1], errorMsOf(read[4])}, example.local) +
               0.4 * (distanceFrom(example.surround, read[2], read[3]) *
                      toTensor(example.surround.weight))
                         .mean();
    };
    train(model, plan, lossOf, progress.part(0.15, 1));
}

std::vector<TracedPatient> traceCohort(const WatchedCohort& cohort, const Weights& encoder,
                                       const Progress& progress) {
    std::vector<std::optional<TracedPatient>> traced(cohort.patients.size());
    runCounted(std::ssize(traced), progress, "Encoding", [&](Index number) {
        TracedPatient& patient = traced[number].emplace(cohort.patients[number]);
        // Not the amplifiers that the encoder learnt from, so that its errors are as in use.
        for (const HeardPlacement& heard : cohort.heard(number, 1))
            patient.placements.emplace_back(heard, encode(encoder, heard.electrograms),
                                            patient.nodes);
    });
    std::vector<TracedPatient> patients;
    patients.reserve(traced.size());
    for (std::optional<TracedPatient>& patient : traced)
        patients.push_back(std::move(*patient));
    return patients;
}

void trainWaveNetwork(ModelFile& model, const std::vector<TracedPatient>& patients,
                      const TrainingPlan& plan, std::uint64_t seed, const Progress& progress) {
    constexpr Index viewsPerExample = 6;
    constexpr Index stepsPerView = 2 * viewsPerExample; // A view costs as much as an example.
    std::vector<std::pair<Index, std::optional<CatheterView>>> views(plan.examplesPerStep *
                                                                     viewsPerExample);
    std::vector<std::optional<Queries>> kept(plan.examplesPerStep);
    const auto lossOf = [&](const Weights& weights, Index step, Index example) {
        Random random(seed, 2 * (step * plan.examplesPerStep + example + 1));
        const Index stepCount = random.pick(std::array<Index, 6>{6, 8, 8, 12, 12, 24});
        const Index pointsPerView = 96 / stepCount;
        Queries& queries = kept[example].emplace(viewsPerExample * pointsPerView, stepCount);
        PhaseTargets phases(queries.points.rows(), Queries::framesPerStep);
        Frames rotors = Frames::Zero(queries.points.rows(), 2);
        for (Index rank = 0; rank < viewsPerExample; ++rank) {
            const Index slot = example * viewsPerExample + rank;
            const Index number =
                (step + 2 * rank + example) / stepsPerView * std::ssize(views) + slot;
            auto& [viewed, view] = views[slot];
            if (!view || viewed != number)
                view.emplace(patients, Random(seed, 2 * number + 1));
            viewed = number;
            view->fill({rank * pointsPerView, (rank + 1) * pointsPerView}, queries, phases, rotors,
                       random);
        }
        const WaveOutput output = runWaveNetwork(weights, queries);
        return phaseLoss(output.phase, phases) +
               0.5 * torch::binary_cross_entropy_with_logits(output.rotorLogits, toTensor(rotors));
    };
    train(model, plan, lossOf, progress);
}

} // namespace

void trainOnElectrograms(const FibMapTraining& settings, const Path& output,
                         const Progress& progress) {
    const bool continuing = !settings.firstModel.empty();
    ElectrogramModel model = continuing ? ElectrogramModel(settings.firstModel)
                                        : ElectrogramModel(Random(settings.seed));
    Provenance provenance{{"data", "virtual patients"},
                          {"patients", std::to_string(settings.patients)},
                          {"seconds", fmt::to_string(settings.seconds)},
                          {"noise_recordings", std::to_string(settings.noise.size())},
                          {"version", programVersion()},
                          {"seed", std::to_string(settings.seed)}};
    if (continuing)
        provenance["first_model"] = fingerprintOf(settings.firstModel);
    WatchedCohort cohort{.noise = readNoise(settings.noise), .seed = settings.seed};
    cohort.patients = loadWatchedPatients(settings.workFolder / "cohort", settings.patients,
                                          settings.seconds, progress.part(0, 0.25));

    ModelFile encoder{electrogramArchitecture, onDevice(model.encoder, settings.device),
                      provenance};
    trainEncoder(encoder, cohort,
                 {settings.workFolder / "encoder-checkpoint.h5", settings.encoderSteps, 4, 0.002},
                 progress.part(0.25, 0.45));
    const std::vector<TracedPatient> patients =
        traceCohort(cohort, encoder.weights, progress.part(0.45, 0.5));
    cohort.patients.clear();

    provenance["encoder_steps"] = std::to_string(settings.encoderSteps);
    ModelFile waves{electrogramArchitecture, onDevice(model.waves, settings.device), provenance};
    trainWaveNetwork(waves, patients,
                     {settings.workFolder / "waves-checkpoint.h5", settings.steps, 4, 0.0012},
                     settings.seed, progress.part(0.5, 1));
    model.encoder = encoder.weights;
    model.waves = waves.weights;
    writeModel(output, model.asFile(waves.provenance));
}

} // namespace atrialab
