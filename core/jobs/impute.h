#pragma once

#include "learn/fibmap/fibmap.h"
#include "study/study.h"

namespace atrialab {

enum class MethodName { FibMap, Kriging, Template, Constant, LowRank };
inline EnumNames namesOf(MethodName /*tag*/) {
    return {"fibmap", "kriging", "template", "constant", "low-rank"};
}

struct ImputeSettings {
    MethodName method = MethodName::FibMap;
    Index nodes = 500;
    std::string recording; ///< By default the first, or else the map `measured`.
    std::vector<std::string> excludedChannels;
    Path model; ///< By default the shipped weights.
    FineTuning fineTuning;
};

/// Fits the method to the input and reconstructs it.
SurfaceMap imputeInput(const ReconstructionInput& input, const ImputeSettings& settings,
                       const Progress& progress = {});

/// One of the study's recordings on a graph of its chamber.
struct ObservedRecording {
    ReconstructionInput input;
    SurfaceMap description; ///< Its chamber, unit, origin and provenance.
};
ObservedRecording observeStudy(const Study& study, const ImputeSettings& settings,
                               const Progress& progress = {});

/// The whole chamber's map from one of the study's recordings, named after the method.
SurfaceMap imputeStudy(const Study& study, const ImputeSettings& settings,
                       const Progress& progress = {});

} // namespace atrialab
