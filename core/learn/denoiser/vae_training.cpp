#include "base/version.h"
#include "denoise/evaluation.h"
#include "denoise/examples.h"
#include "denoise/skip_vae.h"
#include "learn/denoiser/vae.h"
#include "learn/trainer.h"

namespace atrialab {
namespace {

/// A duration is read at a level between rest and crest, so only errors relative to those move it.
/// This weighs them where the beat falls, and adds Laplace's likelihood of the spread that the
/// network states.
torch::Tensor durationLoss(const VaeOutput& output, const TrainingExamples& examples) {
    const torch::Tensor errors = (output.clean - toTensor(examples.clean)) / usualSpread;
    const torch::Tensor level = toTensor(examples.level);
    const torch::Tensor levelErrors =
        errors - (1 - level) * (errors * toTensor(examples.atRest)).sum(1, true) -
        level * (errors * toTensor(examples.atCrest)).sum(1, true);
    const torch::Tensor sizes = (levelErrors.square() + 0.002).sqrt();
    const torch::Tensor calm = toTensor(examples.calm);
    const torch::Tensor falling = calm * toTensor(examples.falling);
    const auto meanWhere = [](const torch::Tensor& values, const torch::Tensor& counted) {
        return ((values * counted).sum(1) / counted.sum(1).clamp_min(1)).mean();
    };
    const torch::Tensor logSpread =
        output.logSpread.repeat_interleave(spreadStepMs, 1).narrow(1, 0, windowMs).clamp(-6, 6);
    return 0.6 * meanWhere(sizes * toTensor(examples.scales), falling) +
           0.3 * meanWhere(sizes.detach() * (-logSpread).exp() + logSpread, calm + 2 * falling);
}

/// Minus the β-weighted ELBO, for each sample of a window.
///
/// The paper's likelihood is Gaussian with one variance, here that of 3% of a beat's height. The
/// shipped form adds the root of each window's error, which makes leaving a clean beat alone worth
/// nearly as much as cleaning a noisy one. It counts the calm samples twice: durations are read
/// from those, and their errors are small beside those of the upstroke.
torch::Tensor vaeLoss(VaeForm form, const VaeOutput& output, const TrainingExamples& examples,
                      double beta) {
    constexpr double spread = 0.03;
    const torch::Tensor errors =
        (output.clean - toTensor(examples.clean)) * toTensor(examples.scales / spread);
    const auto meanSquareWhere = [&](const torch::Tensor& counted) {
        const torch::Tensor shares = counted / counted.sum(1, true).clamp_min(1);
        return ((errors - (errors * shares).sum(1, true)).square() * shares).sum(1);
    };
    const torch::Tensor overAll = meanSquareWhere(torch::ones_like(errors));
    const auto rootOf = [](const torch::Tensor& meanSquare) { return (meanSquare + 0.02).sqrt(); };
    const torch::Tensor misfit =
        form == VaeForm::Paper
            ? 0.5 * overAll
            : 0.15 * overAll +
                  0.6 * (rootOf(overAll) + rootOf(meanSquareWhere(toTensor(examples.calm))));
    const torch::Tensor loss = misfit.mean() + beta / windowMs * output.divergence;
    return form == VaeForm::Paper ? loss : loss + durationLoss(output, examples);
}

/// Moves a fifth of the patients out of `patients`.
std::vector<PatientBeats> holdOutPatients(std::vector<PatientBeats>& patients, std::uint64_t seed) {
    if (patients.size() == 1)
        throw Error("training needs the beats of at least two patients, as one is held out; give a "
                    "folder with a file or a folder for each");
    patients = Random(seed).shuffled(std::move(patients));
    const auto kept = patients.end() - (std::ssize(patients) + 4) / 5;
    std::vector<PatientBeats> heldOut(kept, patients.end());
    patients.erase(kept, patients.end());
    return heldOut;
}

/// The checksum keeps a run from resuming on other data; names stay out of the weights.
std::string dataInWords(const std::vector<PatientBeats>& patients) {
    double checksum = 0;
    for (const PatientBeats& patient : patients)
        for (const Signal& beat : patient.beats)
            checksum += beat.cwiseAbs().sum();
    return patients.empty() ? "simulated beats"
                            : fmt::format("simulated beats and {} of a lab's patients ({:.9g})",
                                          patients.size(), checksum);
}

std::string heldOutInWords(const std::vector<PatientBeats>& heldOut, const WindowModel& before,
                           const WindowModel& after) {
    std::vector<std::string> names;
    names.reserve(heldOut.size());
    for (const PatientBeats& patient : heldOut)
        names.push_back(patient.name);
    const MethodScore first = compareOnBeats(heldOut, before, {}).denoised;
    const MethodScore last = compareOnBeats(heldOut, after, {}).denoised;
    return fmt::format(
        "On the held-out patients ({}), PCC went from {:.4f} to {:.4f}, and MSE x 1000 "
        "from {:.2f} to {:.2f}.",
        fmt::join(names, ", "), first.pcc, last.pcc, 1000 * first.mse, 1000 * last.mse);
}

} // namespace

std::string trainDenoiser(DenoiserTraining settings, const Path& output, const Progress& progress) {
    const bool continuing = !settings.firstModel.empty();
    ModelFile model = continuing
                          ? inLatestArchitecture(readVae(settings.firstModel), settings.seed)
                          : untrainedVae(settings.form.value_or(VaeForm::Skip), settings.seed);
    const VaeForm form = formOf(model);
    if (settings.form.value_or(form) != form)
        throw Error(
            "{}: these weights are of the form '{}'; leave out --form, or give others with --from",
            settings.firstModel.string(), nameOf(form));
    const std::vector<PatientBeats> heldOut = holdOutPatients(settings.patients, settings.seed);
    model.provenance = {{"version", programVersion()},
                        {"seed", std::to_string(settings.seed)},
                        {"beta", fmt::to_string(settings.beta)},
                        {"planned_steps", std::to_string(settings.steps)},
                        {"data", dataInWords(settings.patients)},
                        {"first_model", continuing ? fingerprintOf(settings.firstModel) : "none"}};
    for (const RecordedNoise& noise : settings.noises)
        model.provenance["noise"] +=
            fmt::format("{} ({:.6g}) ", noise.name, noise.samples.cwiseAbs().sum());
    const WindowModel before = heldOut.empty() ? WindowModel() : windowModelOf(model);

    std::filesystem::create_directories(settings.workFolder);
    const TrainingPlan plan{settings.workFolder / "checkpoint.h5", settings.steps, 4,
                            continuing ? 0.001 : 0.004};
    const auto lossOf = [&](const Weights& weights, Index step, Index example) {
        Random random(settings.seed, 1 + step * plan.examplesPerStep + example);
        const TrainingExamples examples = drawExamples(settings.patients, settings.noises, random);
        return vaeLoss(form, runVae(form, weights, examples.windows, &random), examples,
                       settings.beta);
    };
    train(model, plan, lossOf, progress);
    writeModel(output, model);
    return heldOut.empty() ? "" : heldOutInWords(heldOut, before, windowModelOf(model));
}

} // namespace atrialab
