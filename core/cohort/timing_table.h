#pragma once

#include "cohort/evaluation.h"

namespace atrialab {

/// One recording of one virtual patient. Errors are timing errors against the tissue, in ms: over
/// the whole wall for a basket, and for a sweep where FibMap shows it.
struct TimingScore {
    Provenance patient;
    std::string recording;
    double phaseKriging = 0;
    double bestBaseline = 0;
    double untuned = 0;
    double fibMap = 0;
    double shownShare = 0;
    double shownError = 0;
    double claimedError = 0; ///< What the map says of itself there.
    double timesInside = 0;  ///< The share of true activations within the 80% interval.
    double potentialsInside = 0;
    RotorScore rotors;
    double falseRotorsPerFrame = 0;
};

/// A figure over some of the scores; NaN if none has it.
struct TimingFigure {
    std::string key;
    std::string label;
    double value = 0;
    double lowest = 0;
    double highest = 0;
    Index count = 0;
};

std::vector<TimingFigure> summarise(const std::vector<TimingScore>& scores);

/// The summary, and then a row for each recording.
std::string timingTables(const std::vector<TimingScore>& scores);

} // namespace atrialab
