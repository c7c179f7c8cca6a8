#pragma once

#include "bspm/leads/conditioning.h"

namespace atrialab {

/// In place of a number of principal components: the leads themselves.
inline constexpr Index withoutPca = 0;

inline constexpr Index fewestLeads = 3;

/// What is scattered of a window: its principal components as they were before the amplifier's
/// low-pass, scaled so that the atrium's power is one.
struct AtrialSources {
    static constexpr Index mostComponents = 8;

    Frames waves;            ///< [sample, source]; empty if there is an objection.
    std::string objection;   ///< Why no model could classify the leads.
    Eigen::ArrayXf spectrum; ///< Of all sources together.
    float noiseLevel = 0;    ///< Of the white noise in that spectrum; zero if none was found.
    double bandwidthHz = 0;
    Index leadCount = 0;
    std::vector<Index> cancelledBeats;
    Frames components; ///< Like `waves`, but always up to `mostComponents`.

    /// The frequency, or that of the highest band which the recording holds.
    double withinBandwidth(double hz) const { return std::min(hz, bandwidthHz / 1.3); }
};

AtrialSources sourcesOf(const AtrialLeads& atrial, Index componentCount);

} // namespace atrialab
