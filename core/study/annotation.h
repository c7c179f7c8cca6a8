#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// The author of the tracks that `phase` finds. No person may take this name.
inline constexpr const char* detectorName = "detector";

/// Where a singularity was put at one moment.
struct KeyFrame {
    double timeS = 0;
    Vec3 position = Vec3::Zero();
    std::string note;

    bool operator==(const KeyFrame&) const = default;
};

/// A person draws a track, or accepts or rejects one of the detector's.
enum class Standing { Drawn, Accepted, Rejected, Detected };
inline EnumNames namesOf(Standing /*tag*/) {
    return {"drawn", "accepted", "rejected", "detected"};
}

/// An author, and that author's name for a track.
using TrackId = std::pair<std::string, std::string>;

/// One singularity as one author sees it. It moves evenly from each key frame to the next.
struct Annotation {
    std::string author;
    std::string name;
    int charge = 1;
    std::vector<KeyFrame> keys; ///< At least one, in order of time.
    Standing standing = Standing::Drawn;
    std::string note;
    std::vector<std::string> sources; ///< Fingerprints of the detected tracks that it stands for.
    std::string mapFingerprint;       ///< Of the map that its author was looking at.
    bool imported = false;            ///< Its keys are a table's rows, and are exported as such.

    TrackId id() const { return {author, name}; }
    double startS() const { return keys.front().timeS; }
    double endS() const { return keys.back().timeS; }

    /// Its own note, and its keys' with their times.
    std::string allNotes() const;

    /// The frames from its first key's to its last's.
    Span frames(const Timeline& timeline) const;

    /// On the straight line between two keys; outside its life, at the nearer end.
    Vec3 positionAt(double timeS) const;

    /// Moves the key of that frame, or adds one.
    void setKey(const Timeline& timeline, Index frame, const Vec3& position);

    bool operator==(const Annotation&) const = default;
};

/// The part before `frame`, and the part from it on. Refuses a frame that would leave one empty.
std::pair<Annotation, Annotation> splitAt(const Annotation& track, const Timeline& timeline,
                                          Index frame);

/// The earlier track, continued by what the later has after its end. Refuses opposite charges.
Annotation merged(const Annotation& one, const Annotation& other);

/// The map's tracks of one kind. Rotors are numbered as in the table of singularities.
std::vector<Annotation> detectedTracks(const SurfaceMap& map, TrackKind kind = TrackKind::Rotor);

/// Tells a map from another run of the same name.
std::string fingerprintOf(const SurfaceMap& map);

} // namespace atrialab
