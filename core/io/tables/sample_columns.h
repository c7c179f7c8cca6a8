#pragma once

#include "study/arrays.h"

#include <span>

namespace atrialab {

/// Turns rows of samples into a signal for each column, without holding them twice.
class SampleColumns {
public:
    explicit SampleColumns(Index count);

    /// Room for the next row, to be filled before the next call. `shareRead` says how far the
    /// file has been read, so that the signals seldom have to grow.
    std::span<float> addRow(double shareRead);

    Index rowCount() const { return stored_ + waiting_; }
    std::vector<Signal> take();

private:
    void store(double shareRead);

    std::vector<Signal> signals_;
    Frames tile_; ///< The latest rows; moving many at once keeps the caches useful.
    Index waiting_ = 0;
    Index stored_ = 0;
};

} // namespace atrialab
