#pragma once

#include "bspm/model.h"
#include "bspm/rhythm/atrial_activity.h"
#include "bspm/rhythm/rhythm_forest.h"

namespace atrialab {

/// The two steps: the rhythm, and then the mechanism of AF.
struct Classifiers {
    RhythmForest rhythm;
    RhythmModel mechanism;

    /// Empty paths mean the shipped ones.
    explicit Classifiers(const Path& mechanismPath = {}, const Path& rhythmPath = {})
        : rhythm(readRhythmForest(rhythmPath)), mechanism(readRhythmModel(mechanismPath)) {}

    /// A model of a lab's own recordings gives both answers.
    bool isLabsOwn() const { return mechanism.trainedOn != Origin::Synthetic; }

    /// What the answers must not be read without.
    std::string caveat() const;
};

inline constexpr Index fewestLeadsForMechanism = 16;

struct WindowVerdict {
    double startS = 0;
    double endS = 0;
    RhythmVerdict verdict;
    std::vector<std::optional<LeadFault>> faults; ///< For each lead.
    RhythmAnswer rhythm; ///< Of the stretch that it lies in. `verdict` never contradicts it.
};

struct Classification {
    /// From the mean probabilities of the known windows; unknown unless at least half are known.
    RhythmVerdict overall;
    std::vector<WindowVerdict> windows;
    std::map<std::string, std::string> droppedLeads; ///< Why, and in how many windows.
    Index cancelledBeats = 0;
    RhythmAnswer rhythm;
    AtrialActivity atrium;

    /// Other rhythms have no waves whose size and frequency would mean anything.
    bool hasAtrialWaves() const {
        const float share = rhythm.probabilities[static_cast<Index>(SurfaceRhythm::Af)] +
                            rhythm.probabilities[static_cast<Index>(SurfaceRhythm::Flutter)];
        return share > 0.4F;
    }

    /// What was done to the leads, and whether the windows agree.
    std::vector<std::string> notes() const;
};

/// Window by window. Refuses a recording that is shorter than one.
Classification classifyRecording(const Recording& leads, const Classifiers& models,
                                 const Progress& progress = {});

} // namespace atrialab
