#pragma once

#include "io/hdf5/hdf5.h"
#include "study/study_outline.h"

// How each part of a study lies in its HDF5 group; docs/study-file.md describes the result.
// Readers check shapes and indices, so that nothing later need distrust them.

namespace atrialab {

void writeProvenance(const Hdf5Group& owner, const Provenance& provenance);
Provenance readProvenance(const Hdf5Group& owner);

void writeMeshGroup(const Hdf5Group& group, const Mesh& mesh);
Mesh readMeshGroup(const Hdf5Group& group);

void writeRecordingGroup(const Hdf5Group& group, const Recording& recording);
Recording readRecordingGroup(const Hdf5Group& group);

/// All but the samples, and the means to read them.
PagedRecording readRecordingOutline(const Hdf5Group& group);

} // namespace atrialab
