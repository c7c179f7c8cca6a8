#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "study/surface_map.h"

namespace atrialab {

struct LabPatient {
    std::string name;
    std::vector<SurfaceMap> waveforms; ///< On a graph of 500 nodes at most, without gaps.
};

/// A lab's whole-atrium studies. A study directly in `folder` is one patient, and so is each
/// folder of studies in it. Imputed maps are never read: a model must not learn its own guesses.
std::vector<LabPatient> readLabPatients(const Path& folder, const Progress& progress);

} // namespace atrialab
