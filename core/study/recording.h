#pragma once

#include "study/electrode_path.h"
#include "study/origin.h"

namespace atrialab {

/// `Surface` leads are never mapped; they time the ventricular far field.
enum class SignalType { Unipolar, Bipolar, Potential, Surface };
inline EnumNames namesOf(SignalType /*tag*/) {
    return {"unipolar", "bipolar", "potential", "surface"};
}

/// The names of the types that a catheter records.
inline EnumNames recordedSignalTypes() {
    return {"unipolar", "bipolar", "potential"};
}

enum class Fault { NoPosition, OffWall, Flat, Saturated, Artefact, Dropped };
inline EnumNames namesOf(Fault /*tag*/) {
    return {"without a position",
            "too far from the wall",
            "flat",
            "saturated",
            "under a stimulus, a shock or ablation",
            "of a dropped point"};
}

/// Samples that were recorded, but count as not measured.
struct Exclusion {
    Span samples;
    Fault fault = Fault::NoPosition;

    bool operator==(const Exclusion&) const = default;
};

struct Channel {
    std::string name;
    std::string unit;
    SignalType type = SignalType::Potential;
    Signal samples; ///< As recorded; NaN where nothing was.
    ElectrodePath electrode;
    ElectrodePath onWall; ///< The electrode's projection onto the recording's chamber.
    std::vector<Exclusion> exclusions;

    /// The samples, with NaN for the excluded ones.
    Signal usableSamples() const;
    bool hasUsableSamples() const { return usableSamples().array().isFinite().any(); }
    bool isExcluded(Index sample) const;
};

/// A note that a file makes about a moment of its recording, such as a beat's label.
struct Event {
    double timeS = 0;
    double durationS = 0;
    std::string text;
};

/// Channels of equal length on one clock.
struct Recording {
    std::string name;
    Origin origin = Origin::Measured;
    Timeline timeline;
    std::string chamber; ///< The name of the mesh that the electrodes are projected onto.
    std::vector<Channel> channels;
    Provenance provenance;
    std::vector<Event> events;
    std::string id; ///< Given when it first enters a study, and kept when it is renamed.

    Index sampleCount() const { return channels.empty() ? 0 : channels.front().samples.size(); }
    double durationS() const { return timeline.secondsIn(sampleCount()); }
};

/// An `id` that follows from the name, the clock and the samples.
std::string identityOf(const Recording& recording);

} // namespace atrialab
