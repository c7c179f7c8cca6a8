#pragma once

#include "study/study_outline.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

// A mapping system's points, ablation tags and labels. Studies and exported event tables keep each
// as an event of its recording, such as "Point 7 at (1, 2, 3) mm; bipolar 0.25 mV".

namespace atrialab {

enum class SiteKind { Point, Ablation, Label };

struct WallSite {
    SiteKind kind = SiteKind::Point;
    std::string name; ///< A number, or a label's text.
    double timeS = 0; ///< For a point, that of its reference annotation.
    std::optional<Vec3> position;
    /// By title and unit, such as "bipolar (mV)". A point's activation is the corrected one.
    std::map<std::string, double> values;
    std::string channel; ///< That holds a point's electrogram; empty if unknown.
    std::string tags;
    bool corrected = false;
    bool dropped = false;

    /// NaN if it has none.
    double value(const std::string& title) const;
};

inline constexpr const char* pointActivation = "activation (ms)";
inline constexpr const char* pointBipolar = "bipolar (mV)";
inline constexpr const char* pointUnipolar = "unipolar (mV)";

/// What a user has changed about a point. The default changes nothing.
struct PointCorrection {
    std::optional<double> activationMs;
    bool dropped = false;

    bool operator==(const PointCorrection&) const = default;
};

/// In order of time. A point without a position of its own has that of its channel.
std::vector<WallSite> wallSitesOf(const Recording& recording, SiteKind kind);

/// Notes the corrections, which are by the points' names, in the recording's events. What was
/// recorded at a dropped point is excluded.
void applyCorrections(PagedRecording& recording,
                      const std::map<std::string, PointCorrection>& corrections);

} // namespace atrialab
