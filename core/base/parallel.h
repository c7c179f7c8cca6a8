#pragma once

#include <cstddef>
#include <functional>

namespace atrialab {

/// Runs `task` for 0 to `count` - 1 on all threads (OMP_NUM_THREADS limits them), and rethrows
/// the first failure. BLAS, LibTorch and further calls of this stay on one thread inside a task.
void parallelFor(std::ptrdiff_t count, const std::function<void(std::ptrdiff_t)>& task);

} // namespace atrialab
