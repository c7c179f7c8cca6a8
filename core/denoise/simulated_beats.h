#pragma once

#include "denoise/repolarisation.h"
#include "study/recording.h"

#include <optional>

// Monophasic action potentials as a catheter records them. Heights are shares of the plateau's,
// and times count from the upstroke.

namespace atrialab {

/// A Gaussian bump, or with a period a burst of ringing.
struct Bump {
    double timeMs = 0;
    double widthMs = 1;
    double height = 0;
    double periodMs = std::numeric_limits<double>::infinity();
};

/// A jump that then dies away.
struct Decay {
    double timeMs = 0;
    double lastsMs = 1;
    double height = 0;
};

struct MapShape {
    Repolarisation course;
    double apd90Ms = 250; ///< Of the course alone.
    double riseMs = 4;    ///< From 10% to 90%.
    double amplitude = 1;
    Decay overshoot;
    Decay polarisation;           ///< Of the electrode, after a stimulus.
    std::vector<Bump> transients; ///< The stimulus, and the local electrogram.
    std::vector<Bump> farField;   ///< Slow, and a little different in each beat.
    std::vector<Bump> afterdepolarisations;
};

/// Adds one beat to a signal at 1 kHz; it may lie partly or wholly outside.
void addBeat(Signal& signal, const MapShape& shape, double upstrokeMs);

/// One site of one heart: atrial or ventricular, paced or not, with an APD90 of 100 to 400 ms.
class SimulatedSite {
public:
    explicit SimulatedSite(Random& random);

    /// A window of its own for each call, with the upstroke near `upstrokeMs`. Beats differ as
    /// those of a real patient do, and a fast rhythm shows their neighbours too.
    Signal record(double upstrokeMs, Random& random) const;

private:
    MapShape nextBeat(Random& random) const;

    MapShape usual_;
    double cycleMs_;
    double unrest_; ///< Scales all differences between beats but those of timing.
    double jitterMs_;
    double bandwidthHz_;
    double texture_;
    double floor_ = -100; ///< Where the amplifier clips.
    double ceiling_ = 100;
};

/// A plain ventricular beat, for examples.
MapShape typicalBeat();

/// Half a minute of a noisy channel, in which pacing speeds up, alternans sets in, and two beats
/// have an early afterdepolarisation.
Recording exampleMapRecording();

} // namespace atrialab
