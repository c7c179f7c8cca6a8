#pragma once

#include "study/driver.h"
#include "study/mesh.h"
#include "study/recording.h"
#include "study/track.h"

namespace atrialab {

/// Below this support a place is greyed, and its singularities are not shown.
inline constexpr float minimumSupport = 0.25F;

/// How an imputed map was asked for, so that it can be made again.
struct MapSettings {
    std::string method = "fibmap";
    Index nodes = 500;
    Index fineTuningSteps = 96; ///< At most; 0 uses the trained weights as they are.
    std::uint64_t seed = 1;
    std::optional<double> fromS;
    std::optional<double> untilS;
    std::vector<std::string> excludedChannels;
};

/// Frames in which an electrode lay on a node.
struct MeasuredSpan {
    int node = 0;
    Span frames;
};

/// A wave that passed under an electrode.
struct DetectedActivation {
    Index channel = 0;
    double timeS = 0;
};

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
    std::vector<Driver> drivers; ///< Those that a simulation was given.

    /// The method estimated `phase` and `tracks` itself, and `values` follow from them.
    bool hasOwnPhase = false;

    // What an imputed map was made from.
    std::string recordingId; ///< Empty if that was the map `measured`.
    SignalType sourceType = SignalType::Potential;
    MapSettings settings;
    std::vector<MeasuredSpan> measured;
    std::vector<DetectedActivation> activations;
    std::string conclusion; ///< How far to trust it, in one line.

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
