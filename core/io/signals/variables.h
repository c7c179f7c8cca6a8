#pragma once

#include "io/read_options.h"

#include <functional>
#include <span>

namespace atrialab {

/// Numbers in up to three dimensions, in a MATLAB or NumPy file.
struct NumericArray {
    std::string name; ///< Such as "ts.potvals".
    Index rows = 1;
    Index columns = 1;
    Index pages = 1;
    bool rowMajor = false;
    bool logical = false; ///< Read only if it is asked for.

    /// Fills `values` with the elements from `first` on, in the order in which they are stored.
    std::function<void(Index first, std::span<double> values)> load;

    Index count() const { return rows * columns * pages; }
};

/// What such a file holds, with structures taken apart.
struct Variables {
    std::vector<NumericArray> arrays;
    std::map<std::string, std::vector<std::string>> texts;
    std::vector<std::string> unusable; ///< Each with its name and why.

    /// Leaves out the sides of length 1; an array with more than three others is unusable.
    void addArray(NumericArray array, const std::vector<Index>& shape);
    void addComplexOrSparse(const std::string& name);
};

/// The arrays can be loaded only while this runs.
using VariableUse = std::function<Study(const Variables& variables)>;

/// The rows of a matrix whose characters are given column by column, in UTF-8.
std::vector<std::string> rowsOfCharacters(std::string_view characters, std::size_t rowCount);

/// A recording for each array that could hold signals, or for the one that the options name, the
/// largest first. Variables such as `fs`, `t`, `unit` and `labels` describe them.
Study signalsAmong(const Variables& variables, const ReadOptions& options);

} // namespace atrialab
