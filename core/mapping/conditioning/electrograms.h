#pragma once

#include "study/recording.h"

#include <array>

namespace atrialab {

/// Electrograms as FibMap's encoder reads them: at 500 Hz, five samples to a frame of the map.
struct Electrograms {
    static constexpr Index samplesPerFrame = 5;
    static constexpr Index featureCount = 4 * samplesPerFrame + 4;

    /// An uninterrupted piece of one channel, from one site.
    struct Piece {
        Index channel = 0;
        bool bipolar = false;
        Span frames;
        Signal samples;
        float steepness = 1; ///< Of its deflections, from sample to sample.
    };

    Timeline timeline{.rateHz = 100};
    Index frameCount = 0;
    std::vector<Piece> pieces;
    Signal common;     ///< What most unipolar channels see at once; zero if they are few.
    Signal ventricles; ///< For each frame, the surface QRS's strength; empty without a lead.
    std::array<float, 2> usualSteepness{1, 1}; ///< Of unipolar and of bipolar pieces.

    /// [frame, feature] for frames of the piece. Trained weights depend on order and scaling.
    Frames featuresOf(const Piece& piece, Span frames) const;
};

/// Without drift and mains, and if there is a surface lead, without the far field that it explains.
Electrograms conditionElectrograms(const Recording& recording);

} // namespace atrialab
