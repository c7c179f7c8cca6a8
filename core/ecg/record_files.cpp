#include "ecg/record_files.h"

#include "base/parallel.h"
#include "ecg/label_table.h"
#include "io/archive.h"
#include "io/limits.h"
#include "io/text.h"

namespace atrialab {
namespace {

std::string extensionKey(const Path& file) {
    return keyOf(file.extension().string());
}

bool namesArchive(const Path& file) {
    static const std::set<std::string> extensions{"zip", "7z", "tar", "gz", "tgz", "bz2", "xz"};
    return extensions.contains(extensionKey(file));
}

bool namesTable(const Path& file) {
    static const std::set<std::string> extensions{"csv", "tsv", "txt", "xlsx"};
    return extensions.contains(extensionKey(file));
}

bool namesSignals(const Path& file) {
    static const std::set<std::string> extensions{"hea", "edf", "bdf", "mat",
                                                  "npy", "npz", "h5",  "xml"};
    return extensions.contains(extensionKey(file)) || namesTable(file);
}

bool namesNotes(const Path& file) {
    const std::string stem = keyOf(file.stem().string());
    return namesTable(file) &&
           std::ranges::any_of(
               std::array{"license", "readme", "sha256sums", "scpstatements", "changelog"},
               [&](const char* word) { return stem.find(word) != std::string::npos; });
}

} // namespace

RecordFiles::RecordFiles(const Path& path) {
    if (std::filesystem::is_directory(path)) {
        // Beside records, an archive is usually their copy.
        if (const std::vector<Path> archives = addFolder(path); records_.empty())
            addArchives(archives);
    } else if (namesArchive(path)) {
        addArchives({path});
    } else {
        records_[path.stem().string()] = path;
        namesByStem_.emplace(path.stem().string(), path.stem().string());
    }
}

std::vector<Path> RecordFiles::addFolder(const Path& folder) {
    std::set<Path> files;
    for (auto entry = std::filesystem::recursive_directory_iterator(
             folder, std::filesystem::directory_options::skip_permission_denied);
         entry != end(entry); ++entry) {
        if (const std::string name = entry->path().filename().string();
            name.starts_with('.') || name == "__MACOSX")
            entry.disable_recursion_pending();
        else if (entry->is_regular_file())
            files.insert(entry->path());
    }
    std::vector<Path> archives;
    for (const Path& file : files) {
        const bool partOfRecord =
            file.extension() != ".hea" && files.contains(Path(file).replace_extension("hea"));
        if (namesArchive(file))
            archives.push_back(file);
        else if (namesSignals(file) && !namesNotes(file) && !partOfRecord)
            addFile(file, file.lexically_relative(folder));
    }
    return archives;
}

void RecordFiles::addArchives(const std::vector<Path>& archives) {
    std::vector<Path> folders(archives.size());
    for (Path& folder : folders)
        folder = unpacked_.emplace_back().path();
    parallelFor(std::ssize(archives), [&](Index index) {
        const Path& archive = archives[index];
        if (!std::filesystem::exists(archive))
            throw Error("{}: there is no such file or folder", archive.string());
        double budgetBytes =
            mostExpandedBytes(static_cast<double>(std::filesystem::file_size(archive)));
        withFileContext(archive, [&] { unpackArchive(archive, folders[index], budgetBytes); });
    });
    for (const Path& folder : folders)
        addFolder(folder);
}

void RecordFiles::addFile(const Path& file, const Path& place) {
    if (namesTable(file) && isLabelTable(file)) {
        labelTables_.push_back(file);
        return;
    }
    const std::string stem = Path(place).replace_extension().string();
    std::string name = stem;
    for (int copy = 2; records_.contains(name); ++copy)
        name = fmt::format("{} ({})", stem, copy);
    records_[name] = file;
    namesByStem_.emplace(place.stem().string(), name);
}

std::string RecordFiles::nameMeantBy(std::string cell) const {
    std::ranges::replace(cell, '\\', '/');
    Path place = Path(cell).lexically_normal();
    if (namesSignals(place) || extensionKey(place) == "dat")
        place.replace_extension();
    if (records_.contains(place.string()))
        return place.string();
    const auto [first, end] = namesByStem_.equal_range(place.filename().string());
    std::vector<std::string> fitting;
    for (auto other = first; other != end; ++other)
        if (std::next(first) == end || other->second.ends_with("/" + place.string()))
            fitting.push_back(other->second);
    return fitting.size() == 1 ? fitting.front() : "";
}

} // namespace atrialab
