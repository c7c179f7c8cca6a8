#pragma once

#include "ecg/synthesis/profiles.h"

namespace atrialab {

/// [sample, independent lead] in mV: the sawtooth of flutter, at 250 to 330 a minute. In a regular
/// rhythm it keeps time with the beats. Too few real ECGs show it for diffusion to learn it.
Frames drawFlutterWaves(const EcgProfile& profile, Random& random);

} // namespace atrialab
