#include "io/study/review_store.h"

#include "io/hdf5/hdf5.h"
#include "io/study/review_documents.h"
#include "io/study/review_json.h"
#include "io/study/study_file.h"
#include "platform/shared_files.h"

#include <chrono>
#include <cstring>
#include <fstream>
#include <sstream>

namespace atrialab {
namespace {

/// The text of each edit by its file, and so oldest first.
using PendingEdits = std::map<Path, std::string>;

Path editFolderOf(const Path& study) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(study)) += ".edits";
}

std::vector<Path> editFilesOf(const Path& study) {
    std::vector<Path> files;
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(editFolderOf(study), missing))
        if (entry.path().extension() == ".json" && !entry.path().stem().string().starts_with('.'))
            files.push_back(entry.path());
    std::ranges::sort(files);
    return files;
}

PendingEdits pendingEditsOf(const Path& study) {
    PendingEdits edits;
    for (const Path& file : editFilesOf(study)) {
        std::ifstream stream(file, std::ios::binary);
        if (stream)
            edits[file] = (std::ostringstream() << stream.rdbuf()).str();
        else if (errno == ENOENT) // Just folded in, and the older ones with it.
            edits.clear();
        else
            throw Error("{}: cannot be read: {}", file.string(), std::strerror(errno));
    }
    return edits;
}

Reviews reviewsWith(const PendingEdits& edits, const Hdf5Group& root) {
    Reviews reviews = root.has("reviews") ? reviewsFromJson(root.document("reviews")) : Reviews();
    for (const auto& [file, text] : edits) {
        // A power cut can leave the newest files without their content.
        if (text.empty() || text.back() == '\0')
            continue;
        try {
            applyJsonEdit(reviews, text);
        } catch (const Error& failure) {
            throw Error("{}; move {} away to go on without that edit", failure.what(),
                        file.string());
        }
    }
    return reviews;
}

std::map<std::string, std::string> reviewDocumentsOf(const Path& study) {
    std::map<std::string, std::string> documents;
    readInStudy(study, [&](const Hdf5Group& root) {
        for (const char* name : reviewDocumentNames)
            if (root.has(name))
                documents[name] = root.document(name);
    });
    return documents;
}

/// Sorts after all pending ones, whatever the clock says.
std::string nextEditName(const Path& study) {
    long long number =
        std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
    if (const auto files = editFilesOf(study); !files.empty())
        number = std::max(number - 1, std::strtoll(files.back().stem().c_str(), nullptr, 10)) + 1;
    return fmt::format("{:019}-{}", number, gettid());
}

/// Writing an edit takes no minute, so its writer was killed and never confirmed it.
void removeUnfinishedEdits(const Path& study) {
    const auto minuteAgo = std::filesystem::file_time_type::clock::now() - std::chrono::minutes(1);
    std::error_code gone;
    for (const auto& entry : std::filesystem::directory_iterator(editFolderOf(study), gone))
        if (entry.path().extension() == ".partial" && entry.last_write_time(gone) < minuteAgo)
            std::filesystem::remove(entry, gone);
}

/// The oldest first, so that what a kill leaves is still the end of the history.
void removeEdits(const Path& study, const std::vector<Path>& files) {
    for (const Path& file : files)
        if (::unlink(file.c_str()) != 0 && errno != ENOENT)
            throw Error("{}: cannot be removed: {}", file.string(), std::strerror(errno));
    removeUnfinishedEdits(study);
    ::rmdir(editFolderOf(study).c_str()); // Unless newer ones have come.
}

} // namespace

Reviews readReviews(const Path& study) {
    // The edits first: one that is folded in meanwhile is then seen twice, rather than never.
    const PendingEdits edits = pendingEditsOf(study);
    Reviews reviews;
    readInStudy(study, [&](const Hdf5Group& root) { reviews = reviewsWith(edits, root); });
    return reviews;
}

Review readReview(const Path& study, const std::string& map) {
    return readReviews(study)[map];
}

Path recordEdit(const Path& study, const std::string& map, const ReviewEdit& edit) {
    checkOutput(study);
    const Path folder = editFolderOf(study);
    const Path partial = folder / (nextEditName(study) + ".partial");
    std::ofstream stream;
    // A fold removes the folder when it is empty, perhaps right now.
    for (int attempt = 0; attempt < 8 && !stream.is_open(); ++attempt) {
        std::error_code failure;
        // With its parent's permissions, so that all who share the study can use it.
        std::filesystem::create_directory(folder, folder.parent_path(), failure);
        if (failure)
            throw Error("{}: cannot be written: {}", folder.string(), failure.message());
        inheritGroup(folder, study);
        stream.open(partial, std::ios::binary);
    }
    stream << editToJson(map, edit);
    stream.close();
    inheritAccess(Descriptor(partial, O_RDONLY), study);
    Path file = Path(partial).replace_extension(".json");
    if (!stream || ::rename(partial.c_str(), file.c_str()) != 0) {
        const std::string cause = std::strerror(errno);
        ::unlink(partial.c_str());
        throw Error("{}: cannot be written: {}", folder.string(), cause);
    }
    return file;
}

void syncEdit(const Path& file) {
    for (const Path& path : {file, file.parent_path(), file.parent_path().parent_path()})
        ::fsync(Descriptor(path, O_RDONLY).number());
}

void changeReviewedStudy(const Path& study,
                         const std::function<void(const Hdf5Group&, Reviews&)>& change) {
    std::vector<Path> folded;
    changeStudy(study, [&](const Hdf5Group& root) {
        // Read under the study's lock, so that a slow fold cannot undo a later one.
        const PendingEdits edits = pendingEditsOf(study);
        Reviews reviews = reviewsWith(edits, root);
        change(root, reviews);
        if (!reviews.empty() || root.has("reviews"))
            root.setDocument("reviews", reviewsToJson(reviews));
        for (const auto& [file, text] : edits)
            folded.push_back(file);
    });
    removeEdits(study, folded);
}

void foldEdits(const Path& study) {
    if (!editFilesOf(study).empty())
        changeReviewedStudy(study, [](const Hdf5Group& /*root*/, Reviews& /*reviews*/) {});
}

bool holdsWork(const Review& review) {
    return !review.annotations.empty() || !review.verdicts.empty();
}

std::vector<std::string> keepIfReviewed(const Path& study) {
    const char* cause = "holds annotations or verdicts";
    try {
        if (hdf5FormatOf(study) != studyFormatName)
            return {};
        if (std::ranges::none_of(readReviews(study),
                                 [](const auto& entry) { return holdsWork(entry.second); })) {
            if (reviewDocumentsOf(study).empty())
                return {};
            cause = "holds regions or corrected points";
        }
    } catch (const Error&) {
        cause = "cannot be read, and may hold annotations";
    }
    Path kept;
    for (int number = 1; kept.empty() || exists(kept); ++number)
        kept = study.parent_path() / fmt::format("{}-kept-{}.h5", study.stem().string(), number);
    if (const Path edits = editFolderOf(study); exists(edits))
        std::filesystem::copy(edits, editFolderOf(kept),
                              std::filesystem::copy_options::overwrite_existing |
                                  std::filesystem::copy_options::recursive);
    writeAtomically(kept, [&](const Path& partial) {
        copy_file(study, partial, std::filesystem::copy_options::overwrite_existing);
        inheritAccess(Descriptor(partial, O_RDWR), study);
    });
    return {fmt::format("The study that was there {}, so it was first kept as {}.", cause,
                        kept.filename().string())};
}

void storeEdit(const Path& study, const std::string& map, const ReviewEdit& edit) {
    syncEdit(recordEdit(study, map, edit));
    foldEdits(study);
}

void discardPendingEdits(const Path& study) {
    removeEdits(study, editFilesOf(study));
}

void copyReviews(const Path& from, const Path& to) {
    auto documents = reviewDocumentsOf(from);
    if (const Reviews reviews = readReviews(from); !reviews.empty())
        documents["reviews"] = reviewsToJson(reviews);
    if (!documents.empty())
        changeStudy(to, [&](const Hdf5Group& root) {
            for (const auto& [name, text] : documents)
                root.setDocument(name, text);
        });
}

} // namespace atrialab
