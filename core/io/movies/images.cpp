#include "io/movies/images.h"

#include "io/limits.h"

namespace atrialab {

Image readImage(const Path& path) {
    return withFileContext(path, [&] {
        const std::string start = readBytes(path, 8);
        if (looksLikePng(start))
            return readPng(path);
        if (!looksLikeTiff(start))
            throw Error("this is no PNG or TIFF image");
        Image first;
        readTiffPages(path, 1, [&](const Image& page) { first = page; });
        return first;
    });
}

void checkImageSize(double pixels, double fileBytes) {
    if (pixels < 1 || pixels > mostExpandedBytes(fileBytes) / 8)
        throw Error("the image announces {:.0f} pixels, which a file of its size cannot hold",
                    pixels);
    if (pixels > limits::channels)
        throw Error(
            "the image has {:.0f} pixels, more than the limit of {:.0f}; crop it or bin it first",
            pixels, limits::channels);
}

Image imageOfColours(const Eigen::MatrixXd& colours, Index rows) {
    const Eigen::RowVectorXd means = colours.colwise().mean();
    const Eigen::RowVectorXf grey =
        (means.array().abs() < 1e30).select(means, std::nan("")).cast<float>();
    return {Eigen::Map<const RowMatrix<float>>(grey.data(), rows, grey.size() / rows),
            colours.rows() > 1 &&
                (colours.row(0) != colours.row(1) || colours.row(0) != colours.row(2))};
}

} // namespace atrialab
