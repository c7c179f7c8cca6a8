#pragma once

#include "io/files.h"
#include "study/annotation.h"

// The table `time_s,track,x,y,z,charge,author,note`.

namespace atrialab {

/// Each row becomes a key frame. Rows without an author get `defaultAuthor`. Refuses times that
/// are far outside the map's.
std::vector<Annotation> readAnnotationTable(const Path& path, const SurfaceMap& map,
                                            const std::string& defaultAuthor = {},
                                            std::vector<std::string>* warnings = nullptr);

/// One row for each key frame.
void writeAnnotationTable(const Path& path, const std::vector<Annotation>& tracks);

} // namespace atrialab
