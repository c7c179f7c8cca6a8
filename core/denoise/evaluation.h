#pragma once

#include "base/progress.h"
#include "denoise/beat_library.h"
#include "denoise/noise.h"
#include "denoise/window.h"

namespace atrialab {

struct NoiseTrial {
    NoiseKinds kinds = allNoiseKinds();
    double mainsHz = 50;
    Index draws = 5; ///< Of noise, for each beat.
    std::uint64_t seed = 1;
};

/// Means over the beats, but for the median error in APD90.
struct MethodScore {
    double pcc = 0;
    double rmse = 0;
    double mse = 0;
    double psnrDb = 0;
    double apd90ErrorMs = 0;
};

struct FilterComparison {
    MethodScore noisy;
    MethodScore filtered;
    MethodScore denoised;
    double cutoffHz = 0;     ///< The best for these very beats, which favours the filter.
    double refusedShare = 0; ///< Not taken for a MAP, and so scored with their noise.
};

/// The Butterworth cut-off that brings the noisy beats nearest to the clean ones.
double bestCutoffHz(const std::vector<Signal>& clean, const std::vector<Signal>& noisy);

/// Adds noise to the beats, and sends them the way of a user's. Residuals come from all patients.
FilterComparison compareOnBeats(const std::vector<PatientBeats>& patients, const WindowModel& model,
                                const NoiseTrial& trial);

/// The paper's two tables, and a row for each kind of noise and each recorded patient.
/// Simulated beats take the place of its training set; `recorded` may be empty.
std::string evaluationTables(const std::vector<PatientBeats>& recorded, const WindowModel& model,
                             const WindowModel& paperModel, const NoiseTrial& trial,
                             const Progress& progress);

} // namespace atrialab
