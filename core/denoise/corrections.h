#pragma once

#include "denoise/findings.h"
#include "io/files.h"

namespace atrialab {

/// What a person decided about one beat.
struct BeatCorrection {
    std::string
        recording; ///< Its `fingerprintOfSamples`, so that a correction never meets other samples.
    Index channel = 0;
    double timeS = 0;
    BeatEdit edit = BeatEdit::None;
    double apd90Ms = notMeasured; ///< If it is corrected.

    bool concerns(const std::string& identity, Index beatChannel, double beatS) const;
};

/// Of the samples and their clock, whatever the file or the recording is called.
std::string fingerprintOfSamples(const Recording& recording);

/// INPUT.corrections.csv, which `denoise` applies by itself.
Path correctionsBeside(const Path& input);

/// None if there is no such file.
std::vector<BeatCorrection> readCorrections(const Path& path);

/// Replaces what the file says about that beat, and leaves the rest, which another window may have
/// written. `BeatEdit::None` withdraws it.
void storeCorrection(const Path& path, const BeatCorrection& correction);

/// Returns how many found their beat.
Index applyCorrections(Findings& findings, const std::string& identity,
                       const std::vector<BeatCorrection>& corrections);

} // namespace atrialab
