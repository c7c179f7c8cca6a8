#include "io/binary.h"
#include "io/movies/images.h"

#include <png.h>

namespace atrialab {
namespace {

/// The library's simpler interface would apply a gamma curve to what was measured.
class PngFile {
public:
    explicit PngFile(std::string_view bytes)
        : unread_(bytes), png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, jumpBack,
                                                      [](png_structp, png_const_charp) {})),
          info_(png_create_info_struct(png_)) {
        png_set_read_fn(png_, &unread_, [](png_structp png, png_bytep target, std::size_t count) {
            auto& unread = *static_cast<std::string_view*>(png_get_io_ptr(png));
            if (unread.size() < count)
                png_error(png, "");
            std::copy_n(unread.begin(), count, target);
            unread.remove_prefix(count);
        });
    }
    PngFile(const PngFile&) = delete;
    PngFile& operator=(const PngFile&) = delete;
    ~PngFile() { png_destroy_read_struct(&png_, &info_, nullptr); }

    /// The library reports errors by a jump, so `work` must own nothing that needs a destructor.
    template <typename Work>
    void run(const Work& work) {
        if (setjmp(png_jmpbuf(png_)) != 0) // NOLINT(cert-err52-cpp)
            throw Error("the image is damaged or cut off; copy it again");
        work(png_, info_);
    }

private:
    static void jumpBack(png_structp png, png_const_charp /*cause*/) { png_longjmp(png, 1); }

    std::string_view unread_;
    png_structp png_;
    png_infop info_;
};

} // namespace

bool looksLikePng(std::string_view start) {
    return start.starts_with("\x89PNG");
}

Image readPng(const Path& path) {
    const std::string bytes = readBytes(path);
    PngFile file(bytes);
    Index rows = 0;
    Index columns = 0;
    Index colours = 0;
    NumberType type{'u', 1, true};
    file.run([&](png_structp png, png_infop info) {
        png_read_info(png, info);
        png_set_expand(png);
        png_set_strip_alpha(png);
        png_set_interlace_handling(png);
        png_read_update_info(png, info);
        rows = png_get_image_height(png, info);
        columns = png_get_image_width(png, info);
        colours = png_get_channels(png, info);
        type.bytes = png_get_bit_depth(png, info) / 8;
    });
    checkImageSize(static_cast<double>(rows * columns), static_cast<double>(bytes.size()));
    const std::size_t rowBytes = columns * colours * type.bytes;
    std::string stored(rows * rowBytes, '\0');
    std::vector<png_bytep> starts(rows);
    for (Index row = 0; row < rows; ++row)
        starts[row] = reinterpret_cast<png_bytep>(stored.data() + row * rowBytes);
    file.run([&](png_structp png, png_infop /*info*/) { png_read_image(png, starts.data()); });

    Eigen::MatrixXd values(colours, rows * columns);
    loadNumbers(type, stored.data(), {values.data(), static_cast<std::size_t>(values.size())});
    return imageOfColours(values, rows);
}

} // namespace atrialab
