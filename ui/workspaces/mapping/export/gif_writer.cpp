#include "ui/workspaces/mapping/export/gif_writer.h"

#include <Eigen/Core>
#include <gif_lib.h>

#include <array>
#include <memory>
#include <span>

namespace atrialab {
namespace {

using GifBytes = std::vector<GifByteType>;

bool putLoopForever(GifFileType* file) {
    constexpr std::array<GifByteType, 3> endlessly{1, 0, 0};
    return EGifPutExtensionLeader(file, APPLICATION_EXT_FUNC_CODE) == GIF_OK &&
           EGifPutExtensionBlock(file, 11, "NETSCAPE2.0") == GIF_OK &&
           EGifPutExtensionBlock(file, endlessly.size(), endlessly.data()) == GIF_OK &&
           EGifPutExtensionTrailer(file) == GIF_OK;
}

using GifPalette = std::array<GifColorType, 256>;

/// Five bits of each channel, which is all that giflib tells apart.
int colourCellOf(QRgb colour) {
    return qRed(colour) / 8 * 1024 + qGreen(colour) / 8 * 32 + qBlue(colour) / 8;
}

/// Returns each pixel's place in the palette. giflib sees each colour only once, or it would spend
/// the palette around the background; an entry is the mean of its pixels, so plain areas stay true.
GifBytes quantise(std::span<const QRgb> pixels, GifPalette& palette) {
    std::vector<int> placeOfCell(1 << 15, -1);
    GifBytes red;
    GifBytes green;
    GifBytes blue;
    for (const QRgb pixel : pixels) {
        if (int& place = placeOfCell[colourCellOf(pixel)]; place < 0) {
            place = static_cast<int>(red.size());
            red.push_back(qRed(pixel));
            green.push_back(qGreen(pixel));
            blue.push_back(qBlue(pixel));
        }
    }
    GifBytes entries(red.size());
    int used = static_cast<int>(palette.size());
    if (GifQuantizeBuffer(static_cast<unsigned>(red.size()), 1, &used, red.data(), green.data(),
                          blue.data(), entries.data(), palette.data()) != GIF_OK)
        throw std::bad_alloc();

    GifBytes indices;
    indices.reserve(pixels.size());
    Eigen::Array4Xd sums = Eigen::Array4Xd::Zero(4, std::ssize(palette));
    for (const QRgb pixel : pixels) {
        indices.push_back(entries[placeOfCell[colourCellOf(pixel)]]);
        sums.col(indices.back()) +=
            Eigen::Array4i(qRed(pixel), qGreen(pixel), qBlue(pixel), 1).cast<double>();
    }
    for (int entry = 0; entry < std::ssize(palette); ++entry) {
        const auto mean = [&](int channel) {
            return static_cast<GifByteType>(
                std::lround(sums(channel, entry) / std::max(1.0, sums(3, entry))));
        };
        palette[entry] = {mean(0), mean(1), mean(2)};
    }
    return indices;
}

/// With a palette of its own.
bool putGifFrame(GifFileType* file, const QImage& image, int centiseconds) {
    const auto size = static_cast<std::size_t>(image.width()) * image.height();
    GifPalette colours{};
    GifBytes indices = quantise({reinterpret_cast<const QRgb*>(image.constBits()), size}, colours);
    const ColorMapObject palette{colours.size(), 8, false, colours.data()};
    const GraphicsControlBlock timing{DISPOSE_DO_NOT, false, centiseconds, NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> timingBytes{};
    EGifGCBToExtension(&timing, timingBytes.data());
    return EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, timingBytes.size(), timingBytes.data()) ==
               GIF_OK &&
           EGifPutImageDesc(file, 0, 0, image.width(), image.height(), false, &palette) == GIF_OK &&
           EGifPutLine(file, indices.data(), static_cast<int>(size)) == GIF_OK;
}

} // namespace

void writeGif(const Path& path, int frameCount, int centisecondsPerFrame,
              const std::function<QImage(int frame)>& drawFrame) {
    std::string bytes;
    const auto append = [](GifFileType* file, const GifByteType* data, int count) {
        static_cast<std::string*>(file->UserData)->append(data, data + count);
        return count;
    };
    const auto close = [](GifFileType* file) { EGifCloseFile(file, nullptr); };
    std::unique_ptr<GifFileType, decltype(close)> file(EGifOpen(&bytes, append, nullptr), close);
    if (!file)
        throw std::bad_alloc();
    EGifSetGifVersion(file.get(), true);
    for (int frame = 0; frame < frameCount; ++frame) {
        const QImage image = drawFrame(frame).convertToFormat(QImage::Format_RGB32);
        const bool begun =
            frame > 0 || (EGifPutScreenDesc(file.get(), image.width(), image.height(), 8, 0,
                                            nullptr) == GIF_OK &&
                          putLoopForever(file.get()));
        if (!begun || !putGifFrame(file.get(), image, centisecondsPerFrame))
            throw Error("{}: cannot be encoded (giflib's error {})", path.string(), file->Error);
    }
    file.reset();
    writeText(path, bytes);
}

} // namespace atrialab
