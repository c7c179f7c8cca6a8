#pragma once

#include "bspm/model.h"

namespace atrialab {

struct LabelledWindows {
    LeadWindows windows;
    std::vector<RhythmLabel> labels;
    Origin origin = Origin::Synthetic;
};

/// Chooses the number of components and the forest's settings, and grows it. `warnings` tells of
/// windows that could not be used.
RhythmModel fitRhythmModel(const LabelledWindows& data, bool withPca, std::uint64_t seed,
                           std::vector<std::string>& warnings, const Progress& progress);

} // namespace atrialab
