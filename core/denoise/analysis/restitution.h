#pragma once

#include "denoise/analysis/series.h"

#include <optional>

namespace atrialab {

enum class PacingProtocol { S1S2, Dynamic, BeatToBeat };
inline EnumNames namesOf(PacingProtocol /*tag*/) {
    return {"s1-s2", "dynamic", "beat-to-beat"};
}

/// APD90 = plateau - depth · exp(-(DI - shortest) / τ), by least squares.
struct RestitutionFit {
    double plateauMs = 0;
    double depthMs = 0;
    double tauMs = 1;
    double shortestDiastoleMs = 0;
    double rmsMs = 0;

    double apdMsAt(double diastolicMs) const {
        return plateauMs - depthMs * std::exp(-(diastolicMs - shortestDiastoleMs) / tauMs);
    }
    /// At the shortest interval that was measured, and never beyond it.
    double steepestSlope() const { return depthMs / tauMs; }
};

struct Restitution {
    PacingProtocol protocol = PacingProtocol::BeatToBeat;
    std::vector<Index> beats;          ///< The curve's points, as places in the series.
    std::optional<RestitutionFit> fit; ///< Needs five points, of cycles that differ by a tenth.
    /// The 95% interval of the steepest slope, by the bootstrap.
    double lowestSlope = notMeasured;
    double highestSlope = notMeasured;
};

/// S1-S2 takes the premature beats after trains of the commonest S1, dynamic the last four beats of
/// each steady train, and beat-to-beat all. By default, the first of these that the cycles show.
Restitution restitutionOf(const BeatSeries& series, std::optional<PacingProtocol> protocol = {});

} // namespace atrialab
