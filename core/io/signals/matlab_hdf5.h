#pragma once

#include "io/files.h"
#include "io/signals/variables.h"

namespace atrialab {

/// A MAT file of version 7.3, which is HDF5. matio is not used for these: it misreads those that
/// Python writes, and follows their references without limit.
Study useMatlabHdf5(const Path& path, const VariableUse& use);

/// Whether such a file has a field such as "userdata/surface".
bool matlabHdf5Has(const Path& path, const std::string& field);

} // namespace atrialab
