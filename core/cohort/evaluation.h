#pragma once

#include "study/surface_map.h"

namespace atrialab {

struct MapScore {
    double meanError = 0;        ///< Absolute.
    double intervalCoverage = 0; ///< The share of the truth between `lower` and `upper`.
};

/// Scores an imputed map against the truth on the same nodes and frames, wherever `measured`
/// ([frame, node]) is NaN.
MapScore scoreMap(const SurfaceMap& map, const Frames& truth, const Frames& measured);

/// From 0 to 1: the share of a map's phase that one clock and a fixed lag for each node explain.
double periodicityOf(const SurfaceMap& map);

/// Counts of rotors' points: a rotor in one frame.
struct RotorScore {
    double shown = 0;
    double shownAndTrue = 0;
    double real = 0;
    double realAndShown = 0;
    double likely = 0; ///< Shown with a probability from 0.7 to 0.9.
    double likelyAndTrue = 0;

    /// NaN if there is no true rotor.
    double f1() const;
};

/// A point counts if the other map has one of its charge within 10 mm and 30 ms.
RotorScore scoreRotors(const SurfaceMap& map, const SurfaceMap& truth);

} // namespace atrialab
