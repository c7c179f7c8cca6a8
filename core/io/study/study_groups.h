#pragma once

#include "io/hdf5/hdf5.h"
#include "study/study_outline.h"

// How each part of a study lies in its HDF5 group; docs/study-file.md describes the result.
// Readers check shapes and indices, so that nothing later need distrust them.

namespace atrialab {

/// Meshes and recordings are numbered, because a vendor's name for them may hold any character.
std::vector<Hdf5Group> numberedGroups(const Hdf5Group& root, const std::string& list);

void writeProvenance(const Hdf5Group& owner, const Provenance& provenance);
Provenance readProvenance(const Hdf5Group& owner);

void writeMeshGroup(const Hdf5Group& group, const Mesh& mesh);
Mesh readMeshGroup(const Hdf5Group& group);

void writeRecordingGroup(const Hdf5Group& group, const Recording& recording);
Recording readRecordingGroup(const Hdf5Group& group);

/// Its channels have no samples.
Recording readRecordingHeader(const Hdf5Group& group);

/// All different, even where a script has copied a recording's group.
std::vector<std::string> recordingIds(const Hdf5Group& root);
std::vector<Recording> recordingHeaders(const Hdf5Group& root);
std::optional<Hdf5Group> recordingGroupOf(const Hdf5Group& root, const std::string& id);

/// All but the samples, and the means to read them.
PagedRecording readRecordingOutline(const Hdf5Group& group);

} // namespace atrialab
