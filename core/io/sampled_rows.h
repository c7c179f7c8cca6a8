#pragma once

#include "io/table.h"
#include "study/recording.h"

namespace atrialab {

/// Collects a table's rows of samples, and puts them on an even clock.
class SampledRows {
public:
    /// `columns` are the table's columns that hold the channels.
    SampledRows(Path path, std::vector<std::size_t> columns)
        : path_(std::move(path)), columns_(std::move(columns)) {}

    /// Takes the table's current row.
    void add(Table& table, double timeS);

    Index count() const { return std::ssize(timesS_); }

    /// Sets the recording's timeline, and the samples of its channels, one for each column.
    /// Rounded times are tolerated and missing rows become gaps; uneven times are refused.
    void fill(Recording& recording) const;

private:
    Path path_;
    std::vector<std::size_t> columns_;
    std::vector<double> timesS_;
    std::vector<std::size_t> lines_;
    std::vector<float> values_;
};

} // namespace atrialab
