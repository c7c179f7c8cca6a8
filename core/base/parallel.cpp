#include "base/parallel.h"

#include <omp.h>

#include <exception>
#include <vector>

namespace atrialab {

void parallelFor(std::ptrdiff_t count, const std::function<void(std::ptrdiff_t)>& task) {
    std::vector<std::exception_ptr> failures(count);
#pragma omp parallel for schedule(dynamic)
    for (std::ptrdiff_t index = 0; index < count; ++index) {
        // Else oneDNN plans for several threads, gets one, and waits for the others for ever.
        omp_set_num_threads(1);
        try {
            task(index);
        } catch (...) {
            failures[index] = std::current_exception();
        }
    }
    for (const auto& failure : failures)
        if (failure)
            std::rethrow_exception(failure);
}

} // namespace atrialab
