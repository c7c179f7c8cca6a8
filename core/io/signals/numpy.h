#pragma once

#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

inline constexpr std::string_view numpyMagic = "\x93NUMPY";

/// An .npy file, or the folder into which an .npz file was unpacked. Pickled objects are never
/// read.
Study readNumpy(const Path& path, const ReadOptions& options = {});

} // namespace atrialab
