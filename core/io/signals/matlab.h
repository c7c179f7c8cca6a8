#pragma once

#include "io/files.h"
#include "io/signals/variables.h"

namespace atrialab {

/// The signals among a MAT file's variables. The .info file that PhysioNet puts beside one gives
/// their names, rate and calibration.
Study readMatlab(const Path& path, const ReadOptions& options = {});

/// Of a MAT file of any version.
Study useMatlabVariables(const Path& path, const VariableUse& use);

} // namespace atrialab
