#pragma once

#include "mapping/methods/reconstruction_input.h"

namespace atrialab {

/// A way to map a recording, as the command line and the window offer it.
struct MethodRow {
    std::string name;
    std::string title;

    /// Null for FibMap, whose networks only a job may load.
    FittedMethod (*fit)(const ReconstructionInput& input) = nullptr;

    bool isLearnt() const { return fit == nullptr; }
};

/// The default comes first.
const std::vector<MethodRow>& mappingMethods();

const MethodRow& methodNamed(const std::string& name);

} // namespace atrialab
