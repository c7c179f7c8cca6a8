#pragma once

#include "io/questions.h"
#include "io/study/study_file.h"

namespace atrialab {

/// By content, and without unpacking: `studyFormatName`, "ensite", "wfdb", "obj", "electrodes",
/// "signals", "archive", "folder" and so on.
std::string formatOf(const Path& path);

struct Inspection {
    std::string format;
    Study study; ///< A rate may be `unknownRate`, and each array of a file is a recording.
    std::vector<Question> questions;
};

/// Whatever the file, folder or archive holds, as it is, and what it leaves open.
Inspection inspect(const Path& path, const ReadOptions& options = {});

/// The same, but it refuses what leaves a rate or a variable open, and names the flag for that.
Study readAnything(const Path& path, const ReadOptions& options = {});

} // namespace atrialab
