#pragma once

#include "study/mesh.h"
#include "study/recording.h"

namespace atrialab {

/// How the electrodes lie against the wall as a whole.
struct WallFit {
    bool mirrored = false; ///< They would fit far better with some axes reversed.
    std::string warning;   ///< Empty if they fit.
};

WallFit judgeWallFit(const Recording& recording, const Mesh& wall);

} // namespace atrialab
