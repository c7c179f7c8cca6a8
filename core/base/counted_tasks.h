#pragma once

#include "base/parallel.h"
#include "base/progress.h"

#include <mutex>

namespace atrialab {

/// `parallelFor`, with the share of finished tasks as its progress.
inline void runCounted(std::ptrdiff_t count, const Progress& progress, const std::string& stage,
                       const std::function<void(std::ptrdiff_t)>& task) {
    std::mutex reporting;
    double done = 0;
    progress(0, stage);
    parallelFor(count, [&](std::ptrdiff_t index) {
        task(index);
        const std::scoped_lock turn(reporting);
        progress(++done / static_cast<double>(count), stage);
    });
}

} // namespace atrialab
