#pragma once

#include "io/files.h"
#include "platform/process.h"

namespace atrialab {

/// Beside the program's folder, so that a build or an installation can be moved.
inline Path shippedModel(const std::string& fileName) {
    return programFolder().parent_path() / "share/atrialab/models" / fileName;
}

} // namespace atrialab
