#pragma once

#include "file_jobs/import_sheet.h"
#include "geometry/clean_up.h"
#include "io/files.h"
#include "io/questions.h"

namespace atrialab {

struct ImportRequest {
    std::vector<Path> paths; ///< Files, folders and archives, which are told apart by content.
    Path mesh;
    Path signalFile;
    Path electrodes; ///< A table, or a mapping system's export.
    Path output;     ///< Must not be among what is read.
    ReadOptions reading;
    std::optional<SignalType> signalType; ///< Guessed, with a warning, if the file does not say.
    std::optional<LengthUnit> meshUnit;   ///< Likewise.
    std::optional<double> timeOffsetS;    ///< Added to the signals' times, to match the positions'.
    std::string chamber;                  ///< By default, the one that the electrodes lie in.
    std::optional<Origin> origin;         ///< By default as the file says, or else measured.
    std::vector<Mesh>
        knownMeshes; ///< Those of the study that this is added to, if the files have none.
    SheetOptions sheet;
};

/// Reads the files, repairs the meshes, and projects the electrodes onto the wall.
Study importStudy(const ImportRequest& request);

struct ImportPreview {
    std::string format;
    Study study; ///< As far as the import came.
    std::vector<Question> questions;
    std::string problem; ///< Why files that could be read do not make a study.
};

/// What `importStudy` would make, and what it would have to guess or be told.
ImportPreview previewImport(const ImportRequest& request);

/// Projects the recordings onto the named mesh, or if there is no name onto their own or the
/// nearest. Those that lie on a wall come first. Recordings without positions are left as they are.
void placeRecordings(Study& study, const std::string& chamber);

/// A mesh file's largest part, repaired; `warnings` gets the repairs.
Mesh importMesh(const Path& path, std::vector<std::string>& warnings);

} // namespace atrialab
