#include "ui/export/gif_writer.h"

#include <gif_lib.h>

#include <array>
#include <memory>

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

/// With a palette of its own.
bool putGifFrame(GifFileType* file, const QImage& image, int centiseconds) {
    const auto size = static_cast<std::size_t>(image.width()) * image.height();
    GifBytes red(size);
    GifBytes green(size);
    GifBytes blue(size);
    const auto* pixels = reinterpret_cast<const QRgb*>(image.constBits());
    for (std::size_t pixel = 0; pixel < size; ++pixel) {
        red[pixel] = qRed(pixels[pixel]);
        green[pixel] = qGreen(pixels[pixel]);
        blue[pixel] = qBlue(pixels[pixel]);
    }
    std::array<GifColorType, 256> colours{};
    int used = colours.size();
    GifBytes indices(size);
    const ColorMapObject palette{colours.size(), 8, false, colours.data()};
    const GraphicsControlBlock timing{DISPOSE_DO_NOT, false, centiseconds, NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> timingBytes{};
    EGifGCBToExtension(&timing, timingBytes.data());
    return GifQuantizeBuffer(image.width(), image.height(), &used, red.data(), green.data(),
                             blue.data(), indices.data(), colours.data()) == GIF_OK &&
           EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, timingBytes.size(), timingBytes.data()) ==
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
