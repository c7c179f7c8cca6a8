#pragma once

#include "jobs/impute.h"

namespace atrialab {

/// A longer recording is a whole procedure, whose frames would fill the memory and the study.
inline constexpr double longestFramedS = 300;

/// The waves that passed under each electrode, by channel and then by time. The recording is read
/// in pieces, so memory does not grow with its length. Warnings are added to `warnings`.
std::vector<DetectedActivation> detectThroughout(const PagedRecording& recording,
                                                 const ImputeSettings& settings,
                                                 std::vector<std::string>& warnings,
                                                 const Progress& progress = {});

/// A map with the activations of the whole procedure, on which its drivers rest, and the frames of
/// one minute: that which shows the first driver, or else the busiest.
Imputation imputeProcedure(const StudyOutline& study, const ImputeSettings& settings,
                           const Progress& progress);

} // namespace atrialab
