#pragma once

#include "io/signals/variables.h"

// Arrays of three dimensions: many ECGs, or a movie.

namespace atrialab {

/// [record, lead, sample] or [record, sample, lead] is told from a movie by its number of leads:
/// 12, or `namedChannels`. Gives the channels of each record, or nothing if the array is no such
/// thing.
std::vector<std::vector<Channel>> recordsOfStack(const NumericArray& array, Index namedChannels,
                                                 const ReadOptions& options);

/// A channel for each pixel of [time, row, column], or of MATLAB's usual [row, column, time].
std::vector<Channel> pixelsOfStack(const NumericArray& array, const ReadOptions& options,
                                   std::vector<std::string>& warnings);

} // namespace atrialab
