#pragma once

#include "base/progress.h"
#include "bspm/features/feature_vector.h"

namespace atrialab {

struct WindowDescription {
    Eigen::RowVectorXf features; ///< Empty if there is an objection.
    std::string objection;       ///< Why no model could classify these leads.
    std::vector<std::optional<LeadFault>> faults;
    Index cancelledBeats = 0;
    bool hasIrregularComplexes = false; ///< Which could not be cancelled.
};

/// Makes windows when they are needed, on any thread.
struct LeadWindows {
    Index count = 0;
    std::function<AtrialLeads(Index)> at;
};

std::vector<WindowDescription> describeWindows(const LeadWindows& windows, Index componentCount,
                                               const Progress& progress = {});

/// How many principal components hold 90% of the median window's variance; at least a dipole's.
Index chooseComponentCount(const LeadWindows& training);

} // namespace atrialab
