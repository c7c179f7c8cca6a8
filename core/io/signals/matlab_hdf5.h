#pragma once

#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

/// A MAT file of version 7.3, which is HDF5. matio is not used for these: it misreads those that
/// Python writes, and follows their references without limit.
Study readMatlabHdf5(const Path& path, const ReadOptions& options);

} // namespace atrialab
