#pragma once

#include "io/tables/manifest.h"

namespace atrialab {

struct BatchPlan {
    Path inputFolder; ///< The manifest's; absolute.
    Path output;
    std::vector<std::string> imputeOptions;
    bool report = true;
};

/// Takes a case through the steps that it still lacks, each in a process of its own so that a
/// crash ends only this case. Returns why it failed, or nothing.
std::string runCase(const ManifestCase& row, const BatchPlan& plan);

} // namespace atrialab
