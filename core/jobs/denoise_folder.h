#pragma once

#include "jobs/denoise_file.h"

namespace atrialab {

/// Denoises every recording of each file or folder in the input, and writes only one table. What
/// fails gets a row that says why.
DenoiseResult summariseMapFolder(const DenoiseRequest& request, const Progress& progress);

} // namespace atrialab
