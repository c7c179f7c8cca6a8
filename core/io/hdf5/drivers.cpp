#include "io/hdf5/drivers.h"

#include <hdf5.h>

#include <cerrno>
#include <cstring>
#include <set>
#include <string>
#include <utility>

namespace atrialab {
namespace {

thread_local int firstWriteFailure = 0;

/// The library shows its own driver only through an open file.
const H5FD_class_t& plainDriver() {
    static const H5FD_class_t driver = [] {
        H5FD_t* file = H5FDopen("/dev/null", H5F_ACC_RDONLY, H5P_DEFAULT, HADDR_UNDEF);
        const H5FD_class_t copy = *file->cls;
        H5FDclose(file);
        return copy;
    }();
    return driver;
}

template <auto Operation, typename... Arguments>
herr_t keepingFailure(Arguments... arguments) {
    errno = 0;
    if (firstWriteFailure == 0 && (plainDriver().*Operation)(arguments...) < 0)
        firstWriteFailure = errno != 0 ? errno : EIO;
    return 0;
}

template <typename Number>
std::uint64_t numberAt(std::string_view bytes, std::size_t place) {
    Number number = 0;
    std::memcpy(&number, bytes.data() + place, sizeof number);
    return number;
}

constexpr std::size_t heapHeaderBytes = 16;

/// The "global heap" of the format's specification: objects of an index, a count, four reserved
/// bytes, a size and data padded to eight bytes, and last the free space with the index zero.
bool isSoundHeap(std::string_view heap) {
    std::set<std::uint64_t> indices;
    for (std::size_t place = heapHeaderBytes; place + heapHeaderBytes <= heap.size();) {
        const std::uint64_t index = numberAt<std::uint16_t>(heap, place);
        const std::uint64_t size = numberAt<std::uint64_t>(heap, place + 8);
        if (index == 0)
            return size == heap.size() - place;
        if (!indices.insert(index).second || size > heap.size() - place - heapHeaderBytes)
            return false;
        place += heapHeaderBytes + (size + 7) / 8 * 8;
    }
    return true;
}

herr_t readChecked(H5FD_t* file, H5FD_mem_t type, hid_t transfer, haddr_t address, size_t size,
                   void* buffer) {
    using namespace std::string_view_literals;
    const herr_t status = plainDriver().read(file, type, transfer, address, size, buffer);
    const std::string_view bytes(static_cast<const char*>(buffer), size);
    if (status < 0 || size < heapHeaderBytes || !bytes.starts_with("GCOL\1"sv))
        return status;
    const std::uint64_t heapBytes = numberAt<std::uint64_t>(bytes, 8);
    if (heapBytes < heapHeaderBytes || heapBytes > plainDriver().get_eof(file, type) - address)
        return -1;
    std::string heap(heapBytes, '\0');
    return plainDriver().read(file, type, transfer, address, heap.size(), heap.data()) >= 0 &&
                   isSoundHeap(heap)
               ? 0
               : -1;
}

} // namespace

hid_t hdf5Driver() {
    static const hid_t registered = [] {
        H5FD_class_t driver = plainDriver();
        driver.write = keepingFailure<&H5FD_class_t::write>;
        driver.truncate = keepingFailure<&H5FD_class_t::truncate>;
        driver.read = readChecked;
        driver.terminate = nullptr;
        return H5FDregister(&driver);
    }();
    return registered;
}

int takeHdf5WriteFailure() {
    return std::exchange(firstWriteFailure, 0);
}

} // namespace atrialab
