#include "io/archive.h"

#include "io/limits.h"
#include "io/text/encoding.h"
#include "io/text/text_stream.h"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <cstring>
#include <fstream>
#include <utility>

namespace atrialab {
namespace {

using namespace std::string_view_literals;

/// The library converts names to the thread's locale, and in "C" loses those beyond ASCII.
class Utf8Names {
public:
    Utf8Names() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(utf8_)) {}
    Utf8Names(const Utf8Names&) = delete;
    Utf8Names& operator=(const Utf8Names&) = delete;
    ~Utf8Names() {
        uselocale(before_);
        if (utf8_ != nullptr)
            freelocale(utf8_);
    }

private:
    locale_t utf8_;
    locale_t before_;
};

[[noreturn]] void refuseArchive(archive& reader) {
    const char* cause = archive_error_string(&reader);
    const std::string said = keyOf(cause != nullptr ? cause : "");
    if (holds(said, "encrypt"))
        throw Error("the archive has a password; unpack it, and give the folder");
    if (holds(said, "unsupportedzipcompression"))
        throw Error("the archive is packed in a way that AtriaLab cannot undo ({}); unpack it, and "
                    "give the folder",
                    cause);
    throw Error("the archive is damaged or cut off ({}); copy it again",
                cause != nullptr ? cause : "no cause given");
}

Path safeMemberPath(archive_entry& entry, bool zip) {
    const char* given = archive_entry_pathname(&entry);
    std::string name = given != nullptr ? given : "";
    // By the specification; but many programs write UTF-8 without saying so.
    if (zip && withoutStrayBytes(name) != name)
        appendAsUtf8(name, std::exchange(name, {}), "CP437");
    std::ranges::replace(name, '\\', '/');
    Path member = Path(name).lexically_normal();
    if (member.empty() || member.is_absolute() || *member.begin() == "..")
        throw Error("the member '{}' would lie outside the archive's folder, so the archive was "
                    "not unpacked",
                    name);
    if (std::distance(member.begin(), member.end()) > limits::nesting)
        throw Error("folders are nested deeper than the limit of {}", limits::nesting);
    if (archive_entry_is_encrypted(&entry) != 0)
        throw Error("the archive has a password; unpack it, and give the folder");
    return member;
}

void unpackMember(archive& reader, const Path& target, double& budgetBytes) {
    std::error_code unwritable; // Writing tells.
    std::filesystem::create_directories(target.parent_path(), unwritable);
    std::ofstream file(target, std::ios::binary);
    std::string piece(1U << 18U, '\0');
    for (la_ssize_t count = 0;
         file && (count = archive_read_data(&reader, piece.data(), piece.size())) != 0;) {
        if (count < 0)
            refuseArchive(reader);
        if ((budgetBytes -= static_cast<double>(count)) < 0)
            throw Error("the archive expands beyond the limit of {:.0f} MB and {:.0f} times its "
                        "size; if it is "
                        "sound, unpack it and give the folder",
                        limits::freelyExpandedBytes / 1e6, limits::expansion);
        file.write(piece.data(), count);
    }
    if (!file.flush())
        throw Error("'{}' cannot be unpacked: {}; TMPDIR can name a folder with more room",
                    target.filename().string(), std::strerror(errno));
}

} // namespace

bool looksLikeArchive(std::string_view start) {
    constexpr std::size_t tarMarkOffset = 257;
    for (const std::string_view magic :
         {"PK\3\4"sv, "PK\5\6"sv, "7z\xbc\xaf"sv, "\x1f\x8b\x08"sv, "\3757zXZ\0"sv})
        if (start.starts_with(magic))
            return true;
    return (start.starts_with("BZh") && start.size() > 4 && start.substr(4).starts_with("1AY")) ||
           (start.size() > tarMarkOffset && start[tarMarkOffset - 1] == '\0' &&
            start.substr(tarMarkOffset).starts_with("ustar"));
}

void unpackArchive(const Path& path, const Path& folder, double& budgetBytes) {
    const Utf8Names names;
    const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
    // A zip is read by its directory, which one that is cut off lacks.
    for (const auto support : {archive_read_support_format_zip_seekable,
                               archive_read_support_format_7zip, archive_read_support_format_tar,
                               archive_read_support_format_raw, archive_read_support_filter_gzip,
                               archive_read_support_filter_bzip2, archive_read_support_filter_xz})
        support(reader.get());
    if (archive_read_open_filename(reader.get(), path.c_str(), 1U << 18U) != ARCHIVE_OK)
        refuseArchive(*reader);
    archive_entry* entry = nullptr;
    for (std::size_t members = 0;; ++members) {
        const int status = archive_read_next_header(reader.get(), &entry);
        if (status == ARCHIVE_EOF)
            return;
        const bool single = archive_format(reader.get()) == ARCHIVE_FORMAT_RAW;
        if (status < ARCHIVE_WARN || (single && archive_filter_count(reader.get()) == 1))
            refuseArchive(*reader);
        if (members == limits::files)
            throw Error("the archive holds more than the limit of {} files", limits::files);
        const Path member =
            single ? path.stem()
                   : safeMemberPath(*entry, (archive_format(reader.get()) &
                                             ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP);
        if (archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr)
            unpackMember(*reader, folder / member, budgetBytes);
    }
}

std::optional<std::string> readZipMember(const Path& path, std::string_view member,
                                         std::size_t limit) {
    const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
    archive_read_support_format_zip_seekable(reader.get());
    if (archive_read_open_filename(reader.get(), path.c_str(), 1U << 16U) != ARCHIVE_OK)
        refuseArchive(*reader);
    archive_entry* entry = nullptr;
    for (const char* name = nullptr; name == nullptr || name != member;
         name = archive_entry_pathname(entry)) {
        const int status = archive_read_next_header(reader.get(), &entry);
        if (status == ARCHIVE_EOF)
            return std::nullopt;
        if (status < ARCHIVE_WARN)
            refuseArchive(*reader);
    }
    std::string bytes;
    std::string piece(1U << 16U, '\0');
    while (bytes.size() < limit) {
        const la_ssize_t count = archive_read_data(reader.get(), piece.data(),
                                                   std::min(piece.size(), limit - bytes.size()));
        if (count < 0)
            refuseArchive(*reader);
        if (count == 0)
            break;
        bytes.append(piece.data(), count);
    }
    return bytes;
}

} // namespace atrialab
