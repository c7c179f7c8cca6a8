#include "platform/memory.h"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

// OpenBLAS maps two buffers for each thread, one while it loads and one at the first product. If a
// limit on the address space (ulimit -v) refuses one, it tries again for ever.
extern "C" {
void* blas_memory_alloc(int position); // NOLINT(readability-identifier-naming)
void blas_memory_free(void* buffer);   // NOLINT(readability-identifier-naming)
}

namespace atrialab {
namespace {

constexpr std::size_t blasBufferBytes = 128 << 20;

rlim_t addressLimit() {
    rlimit limit = {};
    return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

bool hasAddressLimit() {
    return addressLimit() != RLIM_INFINITY;
}

long threadsAllowedBy(char** environment) {
    cpu_set_t cores = {};
    sched_getaffinity(0, sizeof cores, &cores);
    constexpr std::string_view setting = "OMP_NUM_THREADS=";
    for (; *environment != nullptr; ++environment)
        if (std::string_view(*environment).starts_with(setting))
            return std::clamp(std::strtol(*environment + setting.size(), nullptr, 10), 1L, 1024L);
    return CPU_COUNT(&cores);
}

void requireRoomForBlas(int /*argc*/, char** /*argv*/, char** environment) {
    if (!hasAddressLimit())
        return;
    // One more, for what else is set up before `main`.
    const std::size_t bytes = (2 * threadsAllowedBy(environment) + 1) * blasBufferBytes;
    void* room = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        std::fputs("error: there is not enough memory to start; raise the limit (ulimit -v), or "
                   "lower OMP_NUM_THREADS\n",
                   stderr);
        _exit(1);
    }
    munmap(room, bytes);
}

/// The loader calls this before any library's own set-up.
[[gnu::used, gnu::section(".preinit_array")]] constexpr auto beforeLibraries = requireRoomForBlas;

/// OpenBLAS keeps what it has once mapped.
void claimBlasBuffers() {
    std::vector<void*> buffers(threadsAllowedBy(environ));
    for (void*& buffer : buffers)
        buffer = blas_memory_alloc(0);
    std::ranges::for_each(buffers, blas_memory_free);
}

} // namespace

void prepareMemory() {
    if (hasAddressLimit())
        claimBlasBuffers();
    // Tensors of a few megabytes come and go all the time; by default each would be fresh pages.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 512 << 20);
    mallopt(M_TOP_PAD, 64 << 20);
}

double usableMemoryBytes() {
    return std::min(static_cast<double>(addressLimit()),
                    static_cast<double>(sysconf(_SC_PHYS_PAGES) * getpagesize()));
}

bool isLackOfMemory(const std::exception& failure) {
    // LibTorch has no exception of its own for it.
    return dynamic_cast<const std::bad_alloc*>(&failure) != nullptr ||
           std::string_view(failure.what()).find("DefaultCPUAllocator") != std::string_view::npos;
}

} // namespace atrialab
