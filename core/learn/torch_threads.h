#pragma once

namespace atrialab {

/// Call before LibTorch's first use. Left to itself it would give all our loops half the cores, and
/// undo the limit that `parallelFor` sets within a task.
void shareThreadsWithTorch();

} // namespace atrialab
