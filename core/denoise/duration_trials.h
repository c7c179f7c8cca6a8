#pragma once

#include "denoise/evaluation.h"
#include "denoise/recorded_noise.h"

namespace atrialab {

struct DurationTrial {
    /// Each patient's beats are joined into one channel at this cycle; at 0 they stay single. Below
    /// 450 ms they are shortened, as a heart's would be.
    double cycleMs = 0;
    /// Single beats get all of the protocol, and channels its white noise, mains and wander.
    bool protocolNoise = false;
    std::vector<RecordedNoise> recorded;
    double recordedSize = 0; ///< Its RMS, as a share of the beats' height.
    Index draws = 2;
    std::uint64_t seed = 1;
    int percent = 90;
};

/// The truth is what the clean signal measures. Shares are of the beats that were found.
struct DurationScore {
    Index beats = 0;
    double lostShare = 0; ///< Of all beats: not found, or in what was not taken for a MAP.
    double pcc = 0;
    double mseOverFilter = 0; ///< The filter has the best cut-off, and one beat's offset is free.
    double medianErrorMs = 0;
    double wrongShare = 0; ///< By more than 20 ms, or without a duration.
    double coverage = 0;   ///< Of the 80% intervals.
    double flaggedShare = 0;
    double flaggedShareOfWrong = 0; ///< NaN if none is wrong.
};

DurationScore scoreDurations(const std::vector<PatientBeats>& patients, const WindowModel& model,
                             const DurationTrial& trial);

/// A row for single beats, a slow and a fast channel, under each noise. Without patients, they are
/// simulated.
std::string durationTable(const std::vector<PatientBeats>& recorded,
                          const std::vector<RecordedNoise>& noises, const WindowModel& model,
                          const NoiseTrial& trial, const Progress& progress);

} // namespace atrialab
