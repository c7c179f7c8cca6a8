#pragma once

#include "denoise/window.h"
#include "io/files.h"

namespace atrialab {

Path shippedDenoiserPath();
/// The β-VAE as the paper describes it.
Path shippedPaperDenoiserPath();

/// The shipped network without LibTorch. It is slower in bulk, but ready at once, which lets the
/// window follow a slider.
WindowModel portableDenoiser();

} // namespace atrialab
