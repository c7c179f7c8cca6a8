#include "ui/workspaces/mapping/export/gif_writer.h"

#include <Eigen/Core>
#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <utility>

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

/// Five bits of each channel.
int colourCellOf(QRgb colour) {
    return qRed(colour) / 8 * 1024 + qGreen(colour) / 8 * 32 + qBlue(colour) / 8;
}

/// Heckbert's median cut: sorts the colours into this many entries from `first` on, a power of two.
void cutAtMedian(std::span<QRgb> colours, int first, int count, GifBytes& entryOfCell) {
    if (count == 1 || colours.size() < 2) {
        for (const QRgb colour : colours)
            entryOfCell[colourCellOf(colour)] = static_cast<GifByteType>(first);
        return;
    }
    const std::array<int (*)(QRgb), 3> channels{qRed, qGreen, qBlue};
    const auto widest = std::ranges::max(channels, {}, [&](auto channel) {
        const auto [low, high] = std::ranges::minmax(colours, {}, channel);
        return channel(high) - channel(low);
    });
    std::ranges::stable_sort(colours, {}, widest);
    cutAtMedian(colours.first(colours.size() / 2), first, count / 2, entryOfCell);
    cutAtMedian(colours.subspan(colours.size() / 2), first + count / 2, count / 2, entryOfCell);
}

/// Returns each pixel's place in the palette. Each colour counts only once, or the palette would be
/// spent around the background; an entry is the mean of its pixels, so plain areas stay true.
GifBytes quantise(std::span<const QRgb> pixels, GifPalette& palette) {
    GifBytes entryOfCell(1 << 15);
    std::vector<QRgb> distinct;
    for (const QRgb pixel : pixels)
        if (std::exchange(entryOfCell[colourCellOf(pixel)], 1) == 0)
            distinct.push_back(pixel);
    cutAtMedian(distinct, 0, static_cast<int>(palette.size()), entryOfCell);

    GifBytes indices;
    indices.reserve(pixels.size());
    Eigen::Array4Xd sums = Eigen::Array4Xd::Zero(4, std::ssize(palette));
    for (const QRgb pixel : pixels) {
        indices.push_back(entryOfCell[colourCellOf(pixel)]);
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
