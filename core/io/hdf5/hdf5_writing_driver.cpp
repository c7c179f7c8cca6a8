#include "io/hdf5/hdf5_writing_driver.h"

#include <hdf5.h>

#include <cerrno>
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

} // namespace

hid_t hdf5WritingDriver() {
    static const hid_t registered = [] {
        H5FD_class_t driver = plainDriver();
        driver.write = keepingFailure<&H5FD_class_t::write>;
        driver.truncate = keepingFailure<&H5FD_class_t::truncate>;
        driver.terminate = nullptr;
        return H5FDregister(&driver);
    }();
    return registered;
}

int takeHdf5WriteFailure() {
    return std::exchange(firstWriteFailure, 0);
}

} // namespace atrialab
