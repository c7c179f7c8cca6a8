#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// An uninterrupted piece of one channel's activation waveform, from one site.
struct Stretch {
    Index channel = 0;
    Index firstFrame = 0;
    Signal waveform;
};

/// What a recording says about activation, at about 100 frames a second.
struct ActivationWaveforms {
    Timeline timeline;
    Index frameCount = 0;
    double cycleHz = 0;
    std::string unit;
    std::vector<Stretch> stretches;

    /// Frames of electrograms whose rate is far from `cycleHz`, at which all were recomposed.
    std::vector<Span> otherRhythm;
};

/// Electrograms lose mains and far field and are recomposed; potentials are kept as they are.
/// Excluded samples are left out, and frames before the first and after the last measurement too.
ActivationWaveforms extractWaveforms(const Recording& recording);

/// The same on a wall that may be a small heart's. If it beats faster than 10 Hz, it gets 16 frames
/// a cycle.
ActivationWaveforms extractWaveforms(const Recording& recording, const Mesh& wall);

/// [frame, channel], with NaN between the stretches.
Frames toFrames(const ActivationWaveforms& activations, Index channelCount);

/// The map's nodes as fixed electrodes.
Recording asRecording(const SurfaceMap& map);

} // namespace atrialab
