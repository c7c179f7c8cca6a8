#pragma once

#include "base/enum_names.h"
#include "base/random.h"
#include "study/mesh.h"

namespace atrialab {

enum class AnatomyKind { LeftAtrium, Shell };
inline EnumNames namesOf(AnatomyKind /*tag*/) {
    return {"left-atrium", "shell"};
}

/// A left atrium with four pulmonary veins, an appendage and a mitral opening, or a closed smooth
/// shell, with edges of about `edgeMm`. x points to the patient's left, y back and z up.
Mesh generateAnatomy(AnatomyKind kind, double edgeMm, Random& random);

/// With both venae cavae, an appendage and a tricuspid opening, to the right of a generated left
/// one.
Mesh generateRightAtrium(double edgeMm, Random& random);

/// A unit direction in each triangle: around each opening near it, and smoothly varying between.
std::vector<Vec3> generateFibres(const Mesh& mesh, Random& random);

/// The middle of each opening, the widest first.
std::vector<Vec3> openingCentres(const Mesh& mesh);

} // namespace atrialab
