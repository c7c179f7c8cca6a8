#pragma once

#include "study/study.h"
#include "support/samples.h"

namespace atrialab {

/// A study with `truth`, and an imputed map `fibmap` that is 0.125 too high, with intervals 0.5
/// wide and a support of 0.8. Every 16th node has a bipolar electrode, named after it as "E16",
/// and was measured in the first half of the frames.
Study virtualPatientOf(SurfaceMap truth);

} // namespace atrialab
