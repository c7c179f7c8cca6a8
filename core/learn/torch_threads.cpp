#include "learn/torch_threads.h"

#include <ATen/Parallel.h>
#include <omp.h>

namespace atrialab {

void shareThreadsWithTorch() {
    const int all = omp_get_max_threads();
    // Each thread hands this count to OpenMP when it first uses LibTorch; this one does so now.
    at::set_num_threads(1);
    at::get_num_threads();
    omp_set_num_threads(all);
}

} // namespace atrialab
