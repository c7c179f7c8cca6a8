#include "io/binary.h"
#include "io/movies/images.h"
#include "io/text/text_stream.h"

#include <tiffio.h>

namespace atrialab {
namespace {

using TiffFile = std::unique_ptr<TIFF, void (*)(TIFF*)>;

[[noreturn]] void refuseTiff() {
    throw Error("the TIFF file is damaged or cut off; copy it again");
}

TiffFile openTiff(const Path& path) {
    TIFFSetErrorHandler(nullptr); // Its failures are returned too.
    TIFFSetWarningHandler(nullptr);
    TiffFile file(TIFFOpen(path.c_str(), "rm"), TIFFClose);
    if (!file)
        refuseTiff();
    return file;
}

template <typename Value>
Value tiffField(TIFF* file, std::uint32_t tag) {
    Value value{};
    TIFFGetFieldDefaulted(file, tag, &value);
    return value;
}

/// A count in the description that ImageJ gives a stack; zero if there is none.
double imageJCount(TIFF* file, const std::string& key) {
    const char* description = tiffField<const char*>(file, TIFFTAG_IMAGEDESCRIPTION);
    const std::string_view text = description != nullptr ? description : "";
    const std::size_t place = text.find("\n" + key + "=");
    return text.starts_with("ImageJ") && place != std::string_view::npos
               ? leadingNumber(text.substr(place + key.size() + 2)).value_or(0)
               : 0;
}

Image currentTiffPage(TIFF* file, double fileBytes) {
    const auto rows = tiffField<std::uint32_t>(file, TIFFTAG_IMAGELENGTH);
    const auto columns = tiffField<std::uint32_t>(file, TIFFTAG_IMAGEWIDTH);
    const auto bits = tiffField<std::uint16_t>(file, TIFFTAG_BITSPERSAMPLE);
    const auto samples = tiffField<std::uint16_t>(file, TIFFTAG_SAMPLESPERPIXEL);
    const auto format = tiffField<std::uint16_t>(file, TIFFTAG_SAMPLEFORMAT);
    const NumberType type{
        format == SAMPLEFORMAT_IEEEFP ? 'f' : (format == SAMPLEFORMAT_INT ? 'i' : 'u'), bits / 8U};
    checkImageSize(1.0 * rows * columns, fileBytes);
    const bool separatePlanes =
        samples > 1 && tiffField<std::uint16_t>(file, TIFFTAG_PLANARCONFIG) != PLANARCONFIG_CONTIG;
    if (bits % 8 != 0 || !type.isKnown() || format > SAMPLEFORMAT_VOID || samples > 4 ||
        separatePlanes || TIFFIsTiled(file) != 0)
        throw Error("the TIFF file is tiled, or its pixels are packed or in several planes; save "
                    "it as plain grey values of 8, 16 or 32 bits");
    if (TIFFIsCODECConfigured(tiffField<std::uint16_t>(file, TIFFTAG_COMPRESSION)) == 0)
        throw Error("the TIFF file is compressed in a way that AtriaLab cannot undo; save it "
                    "without compression");
    const std::size_t rowValues = std::size_t{columns} * samples;
    if (TIFFScanlineSize64(file) != rowValues * type.bytes)
        refuseTiff();
    std::string line(rowValues * type.bytes, '\0');
    Eigen::MatrixXd values(samples, Index{rows} * columns);
    for (std::uint32_t row = 0; row < rows; ++row) {
        if (TIFFReadScanline(file, line.data(), row) < 0)
            refuseTiff();
        loadNumbers(type, line.data(), {values.data() + row * rowValues, rowValues});
    }
    return imageOfColours(values.topRows(samples < 3 ? 1 : 3), rows); // The rest is transparency.
}

} // namespace

bool looksLikeTiff(std::string_view start) {
    using namespace std::string_view_literals;
    return start.starts_with("II*\0"sv) || start.starts_with("MM\0*"sv) ||
           start.starts_with("II+\0"sv) || start.starts_with("MM\0+"sv);
}

Index tiffPageCount(const Path& path, Index most) {
    const TiffFile file = openTiff(path);
    const double announced = imageJCount(file.get(), "images");
    const double channels = imageJCount(file.get(), "channels");
    // Writers that are not told call the one axis of a plain stack its channels or its slices.
    const double longestAxis =
        std::max({channels, imageJCount(file.get(), "slices"), imageJCount(file.get(), "frames")});
    if (longestAxis > 1 && (longestAxis < announced || (channels > 1 && channels <= 4)))
        throw Error(
            "the stack mixes several channels or slices; split them in ImageJ, and give one");
    Index count = 1;
    for (; count < most && TIFFLastDirectory(file.get()) == 0; ++count)
        if (TIFFReadDirectory(file.get()) == 0)
            refuseTiff();
    if (count < most && announced > static_cast<double>(count))
        throw Error("the stack announces {:.0f} frames and lists {}, as ImageJ's do above 4 GB; "
                    "save it as an image sequence",
                    announced, count);
    return count;
}

void readTiffPages(const Path& path, Index count, const std::function<void(const Image&)>& take) {
    const TiffFile file = openTiff(path);
    const auto fileBytes = static_cast<double>(std::filesystem::file_size(path));
    for (Index page = 0; page < count; ++page) {
        if (page > 0 && TIFFReadDirectory(file.get()) == 0)
            refuseTiff();
        take(currentTiffPage(file.get(), fileBytes));
    }
}

} // namespace atrialab
