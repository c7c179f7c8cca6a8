#pragma once

#include "study/origin.h"

namespace atrialab {

/// The methods' errors are mean absolute ones, where nothing was measured.
struct PatientScore {
    Provenance patient;
    double kriging = 0;
    double constant = 0;
    double cycleTemplate = 0;
    double lowRank = 0;
    double untuned = 0;
    double withoutGraph = 0; ///< Untuned too.
    double fibMap = 0;

    double inside = 0; ///< The share of the truth within FibMap's interval.
    double supported = 0;
    double rotorF1 = 0;
    double falseRotorsPerFrame = 0;
    double periodicity = 0; ///< Of the truth.
};

struct LayoutScores {
    std::string layout;
    std::vector<PatientScore> patients;
};

/// For each layout a row for each patient, and then the summary with its spread over patients.
std::string scoreTables(const std::vector<LayoutScores>& layouts);

} // namespace atrialab
