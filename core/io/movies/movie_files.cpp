#include "io/movies/movie_files.h"

#include "io/limits.h"
#include "io/movies/images.h"
#include "io/movies/pixel_names.h"
#include "io/read_options.h"
#include "io/text.h"

#include <numeric>
#include <set>

namespace atrialab {
namespace {

/// By their numbers.
using FrameFiles = std::map<Index, Path>;

/// The longest series of images whose names differ only in their last number. Empty unless those
/// are most of the folder, as a case may well have some screenshots.
FrameFiles frameFilesIn(const Path& folder) {
    constexpr std::size_t fewestFrames = 8;
    static const std::set<std::string> extensions{"png", "tif", "tiff"};
    std::map<std::string, FrameFiles> series;
    std::size_t others = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        std::string stem = entry.path().stem().string();
        const std::size_t end = stem.find_last_of("0123456789") + 1;
        if (stem.starts_with('.'))
            continue;
        const bool image = extensions.contains(keyOf(entry.path().extension().string()));
        others += image ? 0 : 1;
        if (!image || end == 0)
            continue;
        const std::size_t first = std::max(stem.find_last_not_of("0123456789", end - 1) + 1,
                                           end - std::min<std::size_t>(end, 15));
        const Index number = std::stol(stem.substr(first, end - first));
        series[stem.replace(first, end - first, "#")][number] = entry.path();
    }
    FrameFiles longest;
    for (auto& [pattern, files] : series)
        if (files.size() > longest.size())
            longest = std::move(files);
    return longest.size() >= fewestFrames && longest.size() >= 8 * others ? longest : FrameFiles();
}

/// Collects frames into a channel for each pixel.
class MovieBuilder {
public:
    MovieBuilder(Index frameCount, double storedBytes)
        : frameCount_(frameCount), storedBytes_(storedBytes) {}

    void set(Index frame, const Image& image) {
        if (channels_.empty()) {
            rows_ = image.pixels.rows();
            if (static_cast<double>(image.pixels.size()) * static_cast<double>(frameCount_) >
                mostExpandedBytes(storedBytes_))
                throw Error("the movie announces more pixels than files of this size can hold");
            channels_ = pixelChannels(rows_, image.pixels.cols(), frameCount_);
        }
        if (image.pixels.rows() != rows_ || image.pixels.size() != std::ssize(channels_))
            throw Error("frame {} has {} × {} pixels, and the first {} × {}", frame + 1,
                        image.pixels.rows(), image.pixels.cols(), rows_,
                        std::ssize(channels_) / rows_);
        coloured_ = coloured_ || image.coloured;
        for (Index pixel = 0; pixel < image.pixels.size(); ++pixel)
            channels_[pixel].samples[frame] = image.pixels(pixel);
    }

    Study take() {
        Study study;
        study.recordings.push_back({.name = defaultRecordingName,
                                    .timeline = {unknownRate},
                                    .channels = std::move(channels_)});
        if (coloured_)
            study.warnings.emplace_back("The frames are in colour, and the mean of red, green and "
                                        "blue was taken. If they were drawn with a colour scale, "
                                        "that is not the signal: export the camera's grey values.");
        return study;
    }

private:
    Index frameCount_;
    double storedBytes_;
    Index rows_ = 0;
    bool coloured_ = false;
    std::vector<Channel> channels_;
};

Study readFrameFolder(const Path& folder) {
    const FrameFiles files = frameFilesIn(folder);
    if (files.empty())
        throw Error("the folder holds no numbered frames");
    const Index first = files.begin()->first;
    Index step = 0;
    double bytes = 0;
    for (const auto& [number, file] : files) {
        step = std::gcd(step, number - first);
        bytes += static_cast<double>(std::filesystem::file_size(file));
    }
    step = std::max<Index>(step, 1); // A single frame has none.
    const Index count = (files.rbegin()->first - first) / step + 1;
    if (count > 2 * std::ssize(files))
        throw Error(
            "the {} frames are numbered from {} to {} in uneven steps; number them one by one",
            files.size(), first, files.rbegin()->first);
    if (const Path& file = files.begin()->second;
        looksLikeTiff(readBytes(file, 4)) && tiffPageCount(file, 2) > 1)
        throw Error("the folder's TIFF files are each a stack; give one of them");
    MovieBuilder movie(count, bytes);
    for (const auto& [number, file] : files)
        movie.set((number - first) / step, readImage(file));
    Study study = movie.take();
    if (count > std::ssize(files))
        study.warnings.push_back(fmt::format(
            "By the files' numbers, {} of {} frames are missing; they count as not measured.",
            count - std::ssize(files), count));
    const auto isOtherImage = [&](const auto& entry) {
        return entry.path().extension() == files.begin()->second.extension();
    };
    if (const auto others =
            std::count_if(std::filesystem::directory_iterator(folder), {}, isOtherImage) -
            std::ssize(files);
        others > 0)
        study.warnings.push_back(fmt::format(
            "{} other images in the folder are not named as the frames are, and were not read.",
            others));
    return study;
}

} // namespace

bool isMovie(const Path& path) {
    if (std::filesystem::is_directory(path))
        return !frameFilesIn(path).empty();
    try {
        return looksLikeTiff(readBytes(path, 4)) && tiffPageCount(path, 2) > 1;
    } catch (const Error&) { // Reading it names the cause.
        return true;
    }
}

Study readMovie(const Path& path) {
    if (std::filesystem::is_directory(path))
        return readFrameFolder(path);
    const Index count = tiffPageCount(path, limits::files);
    if (count == limits::files)
        throw Error("the stack has more frames than the limit of {}; split it", limits::files);
    MovieBuilder movie(count, static_cast<double>(std::filesystem::file_size(path)));
    Index frame = 0;
    readTiffPages(path, count, [&](const Image& page) { movie.set(frame++, page); });
    return movie.take();
}

} // namespace atrialab
