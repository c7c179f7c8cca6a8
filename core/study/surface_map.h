#pragma once

#include "study/mesh.h"
#include "study/recording.h"
#include "study/track.h"

namespace atrialab {

/// Below this support a place is greyed, and its singularities are not shown.
inline constexpr float minimumSupport = 0.25F;

/// A signal at every node of a surface. All arrays are [frame, node], or empty.
struct SurfaceMap {
    std::string name;
    Mesh mesh;
    std::string chamber; ///< The name of the full-resolution mesh that this one stands for.
    Timeline timeline;
    std::string unit;
    SignalType signalType = SignalType::Potential;
    Origin origin = Origin::Measured;
    Origin sourceOrigin = Origin::Measured; ///< Of the data that it was made from.
    Provenance provenance;

    Frames values;         ///< For an imputed map, the median. NaN where nothing was measured.
    Frames lower;          ///< The 10% quantile of an imputed map.
    Frames upper;          ///< Its 90% quantile.
    Frames support;        ///< From 0, where the data says nothing about an imputed place, to 1.
    std::string selfCheck; ///< How an imputed map did on measurements kept from it, in words.

    Signal embedding;    ///< FibMap's fine-tuned description of the patient.
    Frames hiddenStates; ///< [frame, unit]: FibMap's hidden state, averaged over the wall.

    Frames phase; ///< Radians, rising with time, zero at the waveform's crest.
    double cycleHz = 0;
    std::vector<Track> tracks;

    Index frameCount() const { return values.rows(); }
    float supportAt(Index frame, Index node) const;

    /// The share of all nodes and frames that the data supports.
    double supportedShare() const;

    /// "measured", "imputed from synthetic data" and so on.
    std::string originInWords() const;

    /// How many tracks of each kind there are.
    std::string tracksInWords() const;
};

} // namespace atrialab
