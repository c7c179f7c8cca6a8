#pragma once

#include "io/tables/row_times.h"
#include "io/tables/sample_columns.h"
#include "io/tables/table.h"
#include "study/recording.h"

namespace atrialab {

/// Collects a table's rows of samples, and puts them on an even clock.
class SampledRows {
public:
    SampledRows(Path path, Index channelCount) : path_(std::move(path)), columns_(channelCount) {}

    /// Room for the samples of the table's current row. Either all rows have a time or none.
    std::span<float> add(const Table& table, std::optional<double> timeS);

    Index count() const { return columns_.rowCount(); }

    /// Sets the samples of the recording's channels and, if the rows had times, its timeline.
    void fill(Recording& recording);

private:
    Path path_;
    SampleColumns columns_;
    RowTimes times_;
};

} // namespace atrialab
