#pragma once

#include "base/random.h"
#include "cohort/watched_patients.h"
#include "mapping/activation/queries.h"
#include "mapping/conditioning/electrograms.h"

namespace atrialab {

/// The true activation phase, for [row, frame] of a network's output.
struct PhaseTargets {
    PhaseTargets(Index rows, Index frames);
    void set(Index row, Index frame, const ActivationPhase& phase);

    Frames real;
    Frames imaginary;
    Frames turnMs;
    Frames weight; ///< Less at rest, which is easy; zero where nothing was set.
};

/// One of a watched patient's placements, as some lab might have recorded it.
struct HeardPlacement {
    /// At times no tissue is heard, only noise.
    HeardPlacement(const WatchedPatient& watched, const Recording& clean,
                   const std::vector<Signal>& recordedNoise, Random random);

    const WatchedPatient* patient;
    Electrograms electrograms;
    std::vector<Vec3> positions;             ///< For each channel, on the wall.
    std::vector<int> vertices;               ///< Under those.
    std::vector<std::vector<int>> surrounds; ///< Some vertices about 8 mm from those.
    bool silent = false;
};

/// Stretches of single channels. A row is `frame * stretchCount + stretch`.
struct EncoderExample {
    Index stretchCount = 0;
    Frames features;
    PhaseTargets local;
    PhaseTargets surround;
};
EncoderExample drawEncoderExample(const std::vector<HeardPlacement>& placements, Random random);

/// A placement after the encoder.
struct TracedPlacement {
    TracedPlacement(const HeardPlacement& heard, std::vector<PhaseTrace> encoded,
                    const std::vector<WallPoint>& nodes);

    std::vector<PhaseTrace> traces;
    std::vector<WallPoint> places; ///< For each trace.
    Timeline timeline;
};

struct TracedPatient {
    explicit TracedPatient(const WatchedPatient& watched);

    std::vector<WallPoint> nodes;
    std::vector<ActivationTrain> activations; ///< For each node.
    std::vector<Track> rotors;
    std::vector<TracedPlacement> placements;
};

/// A patient's electrodes with some missing, at another size and perhaps mirrored.
class CatheterView {
public:
    CatheterView(const std::vector<TracedPatient>& patients, Random random);

    /// Fills in some points of an example, at a random time. `rotors` is [row, sense]: whether one
    /// that turns counter-clockwise, or clockwise, is within 10 mm.
    void fill(Span points, Queries& queries, PhaseTargets& phases, Frames& rotors,
              Random& random) const;

private:
    WallPoint seen(WallPoint point) const;

    const TracedPatient& patient_;
    float scale_;
    bool mirrored_;
    Timeline timeline_;
    Index stepCount_ = 0;
    std::optional<ElectrodeGraph> graph_;
    std::vector<int> reachedNodes_;
};

} // namespace atrialab
