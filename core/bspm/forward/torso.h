#pragma once

#include "study/mesh.h"

namespace atrialab {

/// The torsos from 1 to this one serve `simulate` and evaluation; training has others.
inline constexpr int standardTorsoCount = 10;

/// An upright trunk in a vest of 64 electrodes. x points to the left, y back and z up.
struct Torso {
    Mesh skin;
    std::vector<int> electrodes; ///< Vertices, in the order of `vestLeadNames`.
    Eigen::Isometry3d heart;     ///< From the atrium's centre and axes to the torso's.
};

/// Each number gives another build, and another place and tilt of the heart.
Torso generateTorso(int number);

/// Rows A to D from the top. Columns 1 to 16 run from the right armpit over the chest and back.
std::vector<std::string> vestLeadNames();

} // namespace atrialab
