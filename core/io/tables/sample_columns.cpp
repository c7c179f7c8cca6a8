#include "io/tables/sample_columns.h"

#include "io/limits.h"

namespace atrialab {

SampleColumns::SampleColumns(Index count)
    : signals_(count), tile_(count > 4096 ? 16 : 128, count) {}

std::span<float> SampleColumns::addRow(double shareRead) {
    if (waiting_ == tile_.rows())
        store(shareRead);
    return {tile_.data() + tile_.cols() * waiting_++, signals_.size()};
}

void SampleColumns::store(double shareRead) {
    const auto rows = static_cast<double>(rowCount());
    const auto columns = static_cast<double>(tile_.cols());
    checkRecordingSize(columns, rows, columns * rows);
    // Pages that are never filled take no memory, so it is safe to expect too many rows.
    const auto expected = static_cast<Index>(1.2 * rows / std::max(shareRead, 1e-6));
    for (Index column = 0; column < tile_.cols(); ++column) {
        Signal& signal = signals_[column];
        if (signal.size() < rowCount())
            signal.conservativeResize(std::max(expected, rowCount()));
        signal.segment(stored_, waiting_) = tile_.col(column).head(waiting_);
    }
    stored_ = rowCount();
    waiting_ = 0;
}

std::vector<Signal> SampleColumns::take() {
    store(1);
    for (Signal& signal : signals_)
        signal.conservativeResize(stored_);
    return std::move(signals_);
}

} // namespace atrialab
