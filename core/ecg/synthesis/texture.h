#pragma once

#include "base/random.h"
#include "ecg/synthesis/profiles.h"

// A small diffusion model draws a trace that is too even: stationary noise, and beats that change
// in each lead by themselves. These mend the beat, and `rest`, the [sample, lead] in mV that the
// repeated beats leave out. Their sizes were set beside PTB-XL's folds 1 to 9.

namespace atrialab {

/// A drawn beat's errors are independent in each lead and at each time. So they swell its weakest
/// principal components and roughen its flat parts, while its P wave comes out too smooth.
Frames withoutDrawingErrors(const Frames& beat);

/// Wander that settles after the start or comes in a wave, slow noise that keeps time with the
/// beats or comes in a burst, and fast noise that swells and fades.
Frames withUnevenNoise(const Frames& rest, const EcgProfile& profile, Random& random);

/// Hands most of each QRS's own change to the swings, and lets the T wave follow those.
Frames followingSwings(Frames rest, const BeatShapes& shapes, const Beats& beats);

/// A record with hardly any wander has been through a filter, and so have its beats.
Frames asFilteredWith(const Frames& rest, const Frames& repeatedBeats);

} // namespace atrialab
