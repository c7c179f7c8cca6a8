#include "io/formats.h"

#include "io/archive.h"
#include "io/foreign_files.h"
#include "io/meshes/mesh_file.h"
#include "io/meshes/opencarp.h"
#include "io/movies/movie_files.h"
#include "io/signals/ecg_xml.h"
#include "io/signals/edf.h"
#include "io/signals/matlab.h"
#include "io/signals/matlab_layout.h"
#include "io/signals/numpy.h"
#include "io/signals/signal_table.h"
#include "io/signals/wfdb.h"
#include "io/study/study_file.h"
#include "io/tables/workbook.h"
#include "io/text/text_stream.h"
#include "io/vendors/cardiolab.h"
#include "io/vendors/carto.h"
#include "io/vendors/ensite.h"
#include "io/vendors/ensite_points.h"
#include "io/vendors/labsystem.h"
#include "io/vendors/openep.h"

namespace atrialab {
namespace {

std::optional<Path> itselfIf(bool recognised, const Candidate& candidate) {
    return recognised ? std::optional(candidate.path) : std::nullopt;
}

template <auto LooksLike>
std::optional<Path> byFirstBytes(const Candidate& candidate) {
    return itselfIf(LooksLike(candidate.firstBytes), candidate);
}

template <auto LooksLike>
std::optional<Path> byFirstText(const Candidate& candidate) {
    return itselfIf(LooksLike(candidate.firstText()), candidate);
}

template <auto IsOne>
std::optional<Path> byPath(const Candidate& candidate) {
    return itselfIf(static_cast<bool>(IsOne(candidate.path)), candidate);
}

template <auto LeadOf>
std::optional<Path> byLead(const Candidate& candidate) {
    return LeadOf(candidate.path);
}

std::optional<Path> always(const Candidate& candidate) {
    return candidate.path;
}

template <auto Read>
Study withoutOptions(const Path& path, const ReadOptions& /*options*/) {
    return Read(path);
}

bool looksLikeNumpy(std::string_view start) {
    return start.starts_with(numpyMagic);
}

/// PhysioNet's converter describes its MAT file in a text beside it.
std::optional<Path> matrixDescribedBy(const Candidate& candidate) {
    const Path matrix = Path(candidate.path).replace_extension("mat");
    const bool described = holds(candidate.firstText(), "val has") &&
                           std::filesystem::is_regular_file(matrix) &&
                           looksLikeMatlab(Candidate(matrix).firstBytes);
    return described ? std::optional(matrix) : std::nullopt;
}

Study readOpenCarpAnatomy(const Path& path) {
    return {.meshes = {readOpenCarpMesh(path)}};
}

Study readElectrodesAlone(const Path& path) {
    Study study;
    const std::size_t count = readElectrodeTable(path, study.warnings).size();
    study.warnings.push_back(
        fmt::format("This table holds positions of {} electrodes, and no signals.", count));
    return study;
}

bool isWorkbookOfElectrodes(const Path& path) {
    return isWorkbook(path) && looksLikeElectrodeTable(startOfWorkbook(path));
}

bool mayBeTable(std::string_view start) {
    return !looksLikeForeignText(start);
}

std::string meshFormatName(const Path& path) {
    return meshFormatOf(path).value_or("mesh");
}

} // namespace

const std::vector<FormatRow>& formats() {
    using enum PathKind;
    static const std::vector<FormatRow> rows{
        {studyFormatName, Role::Study, AnyFile, byPath<isHdf5>, withoutOptions<readStudy>},
        {"electrodes", Role::Electrodes, AnyFile, byPath<isWorkbookOfElectrodes>,
         withoutOptions<readElectrodesAlone>},
        {"signals", Role::Signals, AnyFile, byPath<isWorkbook>, readSignalTable},
        {"archive", Role::Container, AnyFile, byFirstBytes<looksLikeArchive>},
        {"numpy", Role::Arrays, AnyFile, byFirstBytes<looksLikeNumpy>, readNumpy},
        {"edf", Role::Signals, AnyFile, byFirstBytes<looksLikeEdf>, withoutOptions<readEdf>},
        {"opencarp", Role::Signals, AnyFile, byFirstBytes<looksLikeIgb>, withoutOptions<readIgb>},
        // The samples of a WFDB record may be a MAT file, or may happen to start like anything.
        {"wfdb", Role::Signals, FileOrStem, byLead<wfdbHeaderOf>, readWfdbNamingSkipped},
        {"openep", Role::MappingSystem, AnyFile, byPath<isOpenEp>, readOpenEp},
        {"matlab", Role::Arrays, AnyFile, byFirstBytes<looksLikeMatlab>, readMatlab},
        {"movie", Role::Signals, FileOrFolder, byPath<isMovie>, withoutOptions<readMovie>},
        {"aecg", Role::Signals, TextFile, byFirstText<looksLikeAnnotatedEcg>,
         withoutOptions<readAnnotatedEcg>},
        {"muse", Role::Signals, TextFile, byFirstText<looksLikeMuseEcg>,
         withoutOptions<readMuseEcg>},
        {"carto", Role::MappingSystem, FileOrFolder, byPath<isCartoExport>, readCartoExport},
        {"ensite-dxl", Role::MappingSystem, FileOrFolder, byPath<isEnsitePointExport>,
         readEnsitePoints},
        {"ensite", Role::MappingSystem, FileOrFolder, byPath<isEnsiteExport>,
         withoutOptions<readEnsiteExport>},
        {"folder", Role::Container, Folder, always},
        {"opencarp", Role::Mesh, FileOrStem, byLead<openCarpPointsOf>,
         withoutOptions<readOpenCarpAnatomy>},
        {"mesh", Role::Mesh, AnyFile, byPath<meshFormatOf>, withoutOptions<readMeshFile>,
         meshFormatName},

        {"labsystem", Role::Signals, TextFile, byFirstText<looksLikeLabSystem>,
         withoutOptions<readLabSystem>},
        {"cardiolab", Role::Signals, TextFile, byLead<cardioLabHeaderOf>,
         withoutOptions<readCardioLab>},
        {"matlab", Role::Arrays, TextFile, matrixDescribedBy, readMatlab},
        {"electrodes", Role::Electrodes, TextFile, byFirstText<looksLikeElectrodeTable>,
         withoutOptions<readElectrodesAlone>},
        {"signals", Role::Signals, TextFile, byFirstText<mayBeTable>, readSignalTable},
    };
    return rows;
}

Candidate::Candidate(const Path& given)
    : path(given), firstBytes(couldBe(PathKind::AnyFile) ? readBytes(given, 1024) : "") {}

bool Candidate::couldBe(PathKind kind) const {
    const bool folder = std::filesystem::is_directory(path);
    const bool file = !folder && std::filesystem::exists(path);
    switch (kind) {
    case PathKind::AnyFile:
        return file;
    case PathKind::TextFile:
        return file && firstText().find('\0') == std::string::npos;
    case PathKind::FileOrStem:
        return !folder;
    case PathKind::FileOrFolder:
        return file || folder;
    case PathKind::Folder:
        break;
    }
    return folder;
}

const std::string& Candidate::firstText() const {
    constexpr std::size_t sniffedBytes = 16384;
    if (!text_)
        text_ = readText(path, sniffedBytes);
    return *text_;
}

} // namespace atrialab
