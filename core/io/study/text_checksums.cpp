#include "io/study/text_checksums.h"

#include "base/fingerprint.h"

namespace atrialab {
namespace {

constexpr const char* checksumTable = "text_checksums";

int shortened(std::uint64_t fingerprint) {
    return static_cast<int>((fingerprint ^ (fingerprint >> 32U)) & 0x7fffffffU);
}

} // namespace

TextChecksums::TextChecksums(const Hdf5Group& root) {
    if (!root.has(checksumTable))
        return;
    std::map<int, int> stored;
    const auto table = root.array<int>(checksumTable, 2);
    for (const auto row : table.rowwise())
        stored[row[0]] = row[1];
    for (const auto& [path, fingerprint] : root.textFingerprints())
        if (const auto entry = stored.find(shortened(fnv1a(path)));
            entry != stored.end() && entry->second != shortened(fingerprint))
            differing_[path] = fingerprint;
}

std::vector<std::string> TextChecksums::warnings() const {
    if (differing_.empty())
        return {};
    return {fmt::format(
        "The text /{}{} is not as AtriaLab wrote it. Unless a script changed it, the study is "
        "damaged; restore it from a copy.",
        differing_.begin()->first,
        differing_.size() > 1 ? fmt::format(", like {} more,", differing_.size() - 1) : "")};
}

void TextChecksums::write(const Hdf5Group& root) const {
    const auto fingerprints = root.textFingerprints();
    RowMatrix<int> table(fingerprints.size(), 2);
    Index row = 0;
    for (const auto& [path, fingerprint] : fingerprints) {
        const bool differs = differing_.contains(path) && differing_.at(path) == fingerprint;
        const bool ours = path.starts_with("meshes/") || path.starts_with("recordings/") ||
                          path.starts_with("maps/") || path.starts_with("body_surface/") ||
                          path == "warnings";
        if (ours)
            table.row(row++) << shortened(fnv1a(path)), differs ? -1 : shortened(fingerprint);
    }
    root.setArray(checksumTable, RowMatrix<int>(table.topRows(row)));
}

} // namespace atrialab
