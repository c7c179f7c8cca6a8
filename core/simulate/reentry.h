#pragma once

#include "base/random.h"
#include "simulate/tissue.h"

#include <optional>

namespace atrialab {

enum class Circuit {
    Rotors,     ///< One to three pairs, in open tissue.
    Anatomical, ///< Around the valve, and back around a vein.
};

void induceReentry(Tissue& tissue, const Mesh& mesh, Circuit circuit, Random& random);

/// One rotor. Its partner of the other sense circles the valve, or lies opposite if there is none.
void induceRotorAt(Tissue& tissue, const Mesh& mesh, const Vec3& core, Random& random);

/// Where wavefronts end in open tissue. Phase here is the angle of the potential now against the
/// potential a moment later; around such a tip it turns once.
std::vector<Vec3> findWaveTips(const Mesh& mesh, Tissue tissue);

bool isQuiet(const Tissue& tissue);

/// Runs for a second; empty if the rhythm stops or leaves much of the wall out.
std::optional<double> measureCycleMs(Tissue& tissue);

} // namespace atrialab
