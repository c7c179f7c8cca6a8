#include "denoise/evaluation.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "denoise/butterworth.h"
#include "denoise/denoiser.h"
#include "denoise/scores.h"

namespace atrialab {
namespace {

MethodScore scoreMethod(const std::vector<Signal>& clean,
                        const std::function<Signal(Index)>& estimateOf) {
    std::vector<BeatScore> scores(clean.size());
    parallelFor(std::ssize(clean),
                [&](Index beat) { scores[beat] = scoreBeat(clean[beat], estimateOf(beat)); });
    MethodScore mean;
    std::vector<double> errorsMs;
    const auto count = static_cast<double>(scores.size());
    for (const BeatScore& score : scores) {
        mean.pcc += score.pcc / count;
        mean.rmse += score.rmse() / count;
        mean.mse += score.mse / count;
        mean.psnrDb += score.psnrDb() / count;
        // A duration that was lost counts as the worst error, not as none.
        errorsMs.push_back(std::isinf(score.apd90ErrorMs) ? windowMs : score.apd90ErrorMs);
    }
    mean.apd90ErrorMs = median(errorsMs);
    return mean;
}

std::string methodRows(const std::string& set, const FilterComparison& result,
                       const MethodScore& paper) {
    const auto row = [&](const std::string& method, const MethodScore& score) {
        return fmt::format("{:<10} {:<19} {:7.4f} {:7.4f} {:10.2f} {:8.2f} {:14.1f}\n", set, method,
                           score.pcc, score.rmse, 1000 * score.mse, score.psnrDb,
                           score.apd90ErrorMs);
    };
    return row("Noisy", result.noisy) +
           row(fmt::format("Butterworth {} Hz", result.cutoffHz), result.filtered) +
           row("VAE", result.denoised) + row("Paper's beta-VAE", paper);
}

std::string comparisonHeading(const std::string& title) {
    return fmt::format(
        "{:<22}{:^24}{:^24}{:^16}\n{:<22}{:>8}{:>8}{:>8}{:>8}{:>8}{:>8}{:>8}{:>8}{:>9}{:>9}\n",
        title, "PCC", "MSE x 1000", "APD90 error ms", "", "noisy", "filter", "VAE", "noisy",
        "filter", "VAE", "filter", "VAE", "cut-off", "refused");
}

std::string comparisonRow(const std::string& name, const FilterComparison& result) {
    return fmt::format(
        "{:<22}{:8.4f}{:8.4f}{:8.4f}{:8.2f}{:8.2f}{:8.2f}{:8.1f}{:8.1f}{:6} Hz{:8.1f}%\n", name,
        result.noisy.pcc, result.filtered.pcc, result.denoised.pcc, 1000 * result.noisy.mse,
        1000 * result.filtered.mse, 1000 * result.denoised.mse, result.filtered.apd90ErrorMs,
        result.denoised.apd90ErrorMs, result.cutoffHz, 100 * result.refusedShare);
}

} // namespace

double bestCutoffHz(const std::vector<Signal>& clean, const std::vector<Signal>& noisy) {
    const std::vector<double> cutoffsHz{20, 25, 30, 35, 40, 45, 50, 60, 80, 110, 150, 250, 450};
    std::vector<double> errors(cutoffsHz.size());
    parallelFor(std::ssize(errors), [&](Index choice) {
        for (std::size_t beat = 0; beat < clean.size(); ++beat)
            errors[choice] += meanSquaredError(
                clean[beat], butterworthBaseline(noisy[beat], mapRateHz, cutoffsHz[choice]));
    });
    return cutoffsHz[std::ranges::min_element(errors) - errors.begin()];
}

FilterComparison compareOnBeats(const std::vector<PatientBeats>& patients, const WindowModel& model,
                                const NoiseTrial& trial) {
    std::vector<Signal> library;
    for (const PatientBeats& patient : patients)
        library.insert(library.end(), patient.residuals.begin(), patient.residuals.end());
    std::vector<Signal> clean;
    std::vector<Signal> noisy;
    Random random(trial.seed);
    for (const PatientBeats& patient : patients) {
        for (const Signal& beat : patient.beats) {
            for (Index draw = 0; draw < trial.draws; ++draw) {
                NoiseSizes noise = drawNoise(trial.kinds, random);
                noise.mainsHz = trial.mainsHz;
                clean.push_back(beat);
                noisy.push_back(withNoise(beat, heightOf(beat), noise, library, random));
            }
        }
    }
    Recording denoised = recordingOfBeats(noisy);
    const Findings findings = denoise(denoised, model);
    const double cutoffHz = bestCutoffHz(clean, noisy);
    return {
        scoreMethod(clean, [&](Index beat) { return noisy[beat]; }),
        scoreMethod(
            clean,
            [&](Index beat) { return butterworthBaseline(noisy[beat], mapRateHz, cutoffHz); }),
        scoreMethod(clean, [&](Index beat) { return denoised.channels[beat].samples; }), cutoffHz,
        static_cast<double>(std::ranges::count(findings.marks, Mark::Kind::NotMap, &Mark::kind)) /
            static_cast<double>(clean.size())};
}

std::string evaluationTables(const std::vector<PatientBeats>& recorded, const WindowModel& model,
                             const WindowModel& paperModel, const NoiseTrial& trial,
                             const Progress& progress) {
    const std::vector<PatientBeats> simulated = simulatePatientBeats(40, 8);
    double done = 0;
    const auto compare = [&](const std::vector<PatientBeats>& patients, const NoiseKinds& kinds,
                             double mainsHz = 50) {
        progress(done++ / static_cast<double>(12 + recorded.size()), "Scoring");
        return compareOnBeats(patients, model, {kinds, mainsHz, trial.draws, trial.seed});
    };
    std::string text;
    NoiseKinds kinds = allNoiseKinds();
    for (const char* title : {"All noise", "All but physiological noise"}) {
        text += fmt::format("{}\n{:<10} {:<19} {:>7} {:>7} {:>10} {:>8} {:>14}\n", title, "Beats",
                            "Method", "PCC", "RMSE", "MSE x 1000", "PSNR dB", "APD90 error ms");
        const auto rowsOf = [&](const std::string& set, const std::vector<PatientBeats>& patients) {
            return methodRows(
                set, compare(patients, kinds),
                compareOnBeats(patients, paperModel,
                               {.kinds = kinds, .draws = trial.draws, .seed = trial.seed})
                    .denoised);
        };
        text += rowsOf("Simulated", simulated);
        text += (recorded.empty() ? "" : rowsOf("Recorded", recorded)) + "\n";
        kinds.erase(NoiseKind::Physiological);
    }
    const std::vector<PatientBeats>& patients = recorded.empty() ? simulated : recorded;
    text += comparisonHeading(recorded.empty() ? "Each noise, simulated" : "Each noise, recorded");
    text += comparisonRow("none", compare(patients, {}));
    for (const NoiseKind kind : allNoiseKinds()) {
        text += comparisonRow(kind == NoiseKind::Mains ? "mains 50 Hz" : nameOf(kind),
                              compare(patients, {kind}));
        if (kind == NoiseKind::Mains)
            text += comparisonRow("mains 60 Hz", compare(patients, {kind}, 60));
    }
    if (recorded.size() > 1) {
        text += "\n" + comparisonHeading("Each patient alone");
        for (const PatientBeats& patient : recorded)
            text += comparisonRow(fmt::format("{} ({})", patient.name, patient.beats.size()),
                                  compare({patient}, allNoiseKinds()));
    }
    return text;
}

} // namespace atrialab
