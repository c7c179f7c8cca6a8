#pragma once

#include "base/progress.h"
#include "bspm/leads/conditioning.h"
#include "bspm/scattering/scattering.h"

#include <span>

namespace atrialab {

/// In place of a number of principal components: the leads themselves.
inline constexpr Index withoutPca = 0;

const Scattering& windowScattering();

/// [route, frame]: the root of the sum of squares over the signals' coefficients, which depends on
/// neither their signs nor their order.
Frames pooledCoefficients(std::span<const Frames> coefficients);

struct WindowDescription {
    Eigen::RowVectorXf features; ///< Empty if there is an objection.
    std::string objection;       ///< Why no model could classify these leads.
    std::vector<std::optional<LeadFault>> faults;
    Index cancelledBeats = 0;
};

Index featureCount();

/// Makes windows when they are needed, on any thread.
struct LeadWindows {
    Index count = 0;
    std::function<AtrialLeads(Index)> at;
};

std::vector<WindowDescription> describeWindows(const LeadWindows& windows, Index componentCount,
                                               const Progress& progress = {});

/// The fewest principal components that hold 95% of a window's variance, on average.
Index chooseComponentCount(const LeadWindows& training);

} // namespace atrialab
