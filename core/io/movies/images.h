#pragma once

#include "io/files.h"
#include "study/arrays.h"

namespace atrialab {

struct Image {
    RowMatrix<float>
        pixels; ///< [row, column], as stored; of a colour image, the mean of its colours.
    bool coloured = false;
};

bool looksLikePng(std::string_view start);
Image readPng(const Path& path);

bool looksLikeTiff(std::string_view start);

/// Counts no further than `most`. Refuses a stack that is cut off.
Index tiffPageCount(const Path& path, Index most);

/// Hands over the first `count` pages, one by one.
void readTiffPages(const Path& path, Index count,
                   const std::function<void(const Image& page)>& take);

/// A PNG file, or a TIFF file's first page.
Image readImage(const Path& path);

/// From [colour, pixel].
Image imageOfColours(const Eigen::MatrixXd& colours, Index rows);

/// Before allocating an image that a file of that size announces.
void checkImageSize(double pixels, double fileBytes);

} // namespace atrialab
