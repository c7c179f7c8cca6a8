#pragma once

#include <H5Ipublic.h>

// HDF5 cannot close a file after a failed write: it holds on to the file, and crashes when the
// program ends. So it writes through a driver that hides failures from it, and keeps them for us.
// It also trusts the heaps that hold its texts, which have no checksum, and crashes on a damaged
// one. So the driver refuses to read such a heap.

namespace atrialab {

hid_t hdf5Driver();

/// The `errno` of this thread's first failed write since the last call, or 0.
int takeHdf5WriteFailure();

} // namespace atrialab
