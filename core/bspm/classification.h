#pragma once

#include "bspm/model.h"

namespace atrialab {

struct WindowVerdict {
    double startS = 0;
    double endS = 0;
    RhythmVerdict verdict;
    std::vector<std::optional<LeadFault>> faults; ///< For each lead.
};

struct Classification {
    /// From the mean probabilities of the known windows; unknown unless at least half are known.
    RhythmVerdict overall;
    std::vector<WindowVerdict> windows;
    std::map<std::string, std::string> droppedLeads; ///< Why, and in how many windows.
    Index cancelledBeats = 0;

    /// What was done to the leads, and whether the windows agree.
    std::vector<std::string> notes() const;
};

/// Window by window. Refuses a recording that is shorter than one.
Classification classifyRecording(const Recording& leads, const RhythmModel& model,
                                 const Progress& progress = {});

} // namespace atrialab
