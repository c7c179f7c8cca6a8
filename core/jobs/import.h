#pragma once

#include "io/files.h"
#include "study/study.h"

#include <optional>

namespace atrialab {

struct ImportRequest {
    std::vector<Path> paths; ///< An export, or plain files that are told apart by content.
    Path mesh;
    Path signalTable;
    Path electrodeTable;
    std::optional<SignalType> signalType; ///< Guessed, with a warning, if a table does not say.
    std::optional<double> rateHz;
    std::string unit;
    std::string chamber; ///< By default, the one that the electrodes lie in.
    Origin origin = Origin::Measured;
};

/// Reads the files, repairs the meshes, and projects the electrodes onto the wall.
Study importStudy(ImportRequest request);

/// Projects the recordings onto the named mesh, or if there is no name onto the nearest.
/// Recordings without positions are left as they are.
void placeRecordings(Study& study, const std::string& chamber);

/// A mesh file, cleaned up; `warnings` gets the repairs.
Mesh importMesh(const Path& path, std::vector<std::string>& warnings);

} // namespace atrialab
