#pragma once

#include "cli/commands.h"
#include "denoise/recorded_noise.h"

namespace atrialab {

/// Recordings of noise alone, if `path` is given.
struct NoiseSource {
    Path path;
    std::optional<double> rateHz;

    void addOptionsTo(CLI::App& command) {
        command.add_option("--noise", path,
                           "Recordings of noise alone, such as electrode motion; training takes "
                           "their first two thirds, evaluation the rest");
        command.add_option("--noise-rate", rateHz, "Their rate in Hz, if they give none")
            ->check(within(50, 1e6));
    }

    std::vector<RecordedNoise> read(NoisePart part) const {
        return path.empty() ? std::vector<RecordedNoise>() : readRecordedNoise(path, rateHz, part);
    }
};

} // namespace atrialab
