#pragma once

#include "io/files.h"
#include "study/study.h"

namespace atrialab {

// Each returns what the user must be told. None loses a review.

/// Adds the map as the newest, in place of an earlier run on the same recording and chamber.
/// Another map of its name is kept under a new one, with its reviews. Refuses a map whose recording
/// has left the study.
std::vector<std::string> storeMap(const Path& path, const SurfaceMap& map);

/// Adds recordings, maps and the meshes that the study lacks, under names that are not yet taken.
std::vector<std::string> addToStudy(const Path& path, Study more);

void renameMap(const Path& path, const std::string& name, const std::string& newName);
void renameRecording(const Path& path, const std::string& name, const std::string& newName);

/// If the map has reviews, the study is first kept under another name.
std::vector<std::string> removeMap(const Path& path, const std::string& name);

/// Refuses a recording that a map was made from.
void removeRecording(const Path& path, const std::string& name);

/// The `recordingId` of maps that are imputed from this one.
std::string idAsRecording(const SurfaceMap& measured);

} // namespace atrialab
