#pragma once

#include "study/study.h"
#include "support/samples.h"

namespace atrialab {

/// How many waves have passed a place by that time; each whole number is an activation.
using Turns = std::function<double(const Vec3& position, double timeS)>;

/// A 5.5 Hz spiral around +z, and its partner around -z.
double spiralTurns(const Vec3& position, double timeS);

/// A beat each 0.8 s, which crosses the sphere along x in 75 ms.
double beatTurns(const Vec3& position, double timeS);

/// 66 unipolar electrodes on the sphere "Atrium", at 1 kHz with a little noise. No simulator made
/// their deflections, so training saw nothing like them.
Study electrogramStudy(const Turns& turns, double seconds);

/// At each of the mesh's vertices.
std::vector<std::vector<double>> activationsOfTurns(const Turns& turns, const Mesh& mesh,
                                                    double seconds);

} // namespace atrialab
