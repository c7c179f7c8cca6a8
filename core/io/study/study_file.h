#pragma once

#include "io/files.h"
#include "study/study_outline.h"

// Every write replaces the file whole, so a study on disk is never half-written.

namespace atrialab {

inline constexpr const char* studyFormatName = "atrialab-study";
inline constexpr int studyFormatVersion = 1;

class Hdf5Group;

/// Everything, into memory.
Study readStudy(const Path& path);

/// Leaves the signals and the maps on disk until they are asked for.
std::shared_ptr<const StudyOutline> openStudy(const Path& path);

/// A study with reviews that this replaces is first kept under another name; the result says so.
std::vector<std::string> writeStudy(const Path& path, const Study& study);

/// Adds the map's phase and tracks to the stored map, unless that has changed since it was read.
void storePhase(const Path& path, const SurfaceMap& map);

/// Replaces the recordings, and the warnings about them.
void storeRecordings(const Path& path, const Study& study);

// For parts of the file that have a reader of their own. Both refuse what is not a study.
void readInStudy(const Path& path, const std::function<void(const Hdf5Group& root)>& read);
void changeStudy(const Path& path, const std::function<void(const Hdf5Group& root)>& change);

} // namespace atrialab
