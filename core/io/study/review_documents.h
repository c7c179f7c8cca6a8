#pragma once

#include "io/files.h"
#include "study/coverage.h"
#include "study/regions.h"
#include "study/wall_sites.h"

// What people add to a study besides tracks and verdicts. Each kind is a JSON document of its own,
// which docs/study-file.md describes. A change is made to what the file holds under its lock.

namespace atrialab {

class Hdf5Group;

inline constexpr std::array reviewDocumentNames{"regions", "point_corrections", "coverage"};

/// Refuses regions that were drawn on another mesh of that name.
Regions readRegions(const Path& study, const Mesh& wall);
void changeRegions(const Path& study, const Mesh& wall,
                   const std::function<void(Regions&)>& change);

/// By the points' names.
using PointCorrections = std::map<std::string, PointCorrection>;

PointCorrections pointCorrectionsIn(const Hdf5Group& root, const std::string& recordingId);
void changePointCorrections(const Path& study, const std::string& recordingId,
                            const std::function<void(PointCorrections&)>& change);

Coverages readCoverages(const Path& study);

/// Its stretch replaces the stored one. Someone who once saw the other tracks stays not blind.
void recordCoverage(const Path& study, const Coverage& coverage);

} // namespace atrialab
