#pragma once

#include "base/random.h"
#include "io/files.h"
#include "io/read_options.h"

#include <optional>

namespace atrialab {

/// One channel of noise without a heartbeat, at 1 kHz, with a mean of 0 and an RMS of 1.
struct RecordedNoise {
    std::string name; ///< Of its file.
    Signal samples;
};

/// Training takes the first two thirds of each channel and evaluation the rest, so that no model is
/// scored on noise that it has seen.
enum class NoisePart { Training, Evaluation };

/// Every channel of a file, or of the files in a folder. `rateHz` is for those that give none.
std::vector<RecordedNoise> readRecordedNoise(const Path& path, std::optional<double> rateHz,
                                             NoisePart part);

/// `count` samples from anywhere, of either sign. Noise that is too short runs back and forth.
Signal drawStretch(const RecordedNoise& noise, Index count, Random& random);

} // namespace atrialab
