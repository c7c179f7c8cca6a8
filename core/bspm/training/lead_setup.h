#pragma once

#include "bspm/forward/vest.h"
#include "bspm/leads/conditioning.h"

namespace atrialab {

/// How a lab records a heart. By default as the paper's clean variant: 64 leads at 500 Hz.
struct LeadSetup {
    std::optional<double> signalToNoiseDb;
    bool noiseFollowsLead = false; ///< The ratio then holds in each lead, not just overall.
    std::optional<double> lowPassHz;
    int lowPassOrder = 2;               ///< Of a Butterworth filter, run forwards and backwards.
    std::optional<double> laterNoiseDb; ///< After the low-pass, as from rounding.
    Index leadCount = 64;
    double rateHz = windowClock.rateHz;
    bool ventricles = false;
    bool humAndWander = false; ///< Each up to ten times the atrium's size.
    Index badLeads = 0;        ///< Flat, saturated, or nothing but noise.
    Frames recordedNoise;      ///< [sample, lead] to add, in units of the atrium's size.
};

/// Any that the shipped model should cope with.
LeadSetup drawLeadSetup(Random& random);

/// The multipoles of both atria, with a stronger or weaker right one, or at times without it.
Frames withAnotherRightAtrium(const HeartSources& heart, Random& random);

/// [sample, lead] at the setup's rate.
Frames recordLeads(const HeartSources& heart, const Vest& vest, const LeadSetup& setup,
                   double seconds, Random& random);

/// A window of the heart, recorded and conditioned.
AtrialLeads recordWindow(const HeartSources& heart, const Vest& vest, const LeadSetup& setup,
                         Random& random);

} // namespace atrialab
