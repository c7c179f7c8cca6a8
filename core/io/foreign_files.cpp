#include "io/foreign_files.h"

#include "io/text/text_stream.h"

#include <algorithm>
#include <vector>

namespace atrialab {
namespace {

struct ForeignKind {
    const char* what;
    const char* advice;
    std::vector<std::string_view>
        marks; ///< Any of them at `offset`; or extensions, with their dot.
    std::size_t offset = 0;
};

constexpr const char* exportSignalsAdvice = "export the signals as EDF, a MAT file or text";
constexpr const char* exportEcgAdvice = "export it as HL7 aECG, MUSE XML, EDF or CSV";
constexpr const char* exportMovieAdvice =
    "export the frames as a TIFF stack, PNG files or a MAT file";
constexpr const char* exportSurfaceAdvice = "export the surface as VTK, STL or OBJ";
constexpr const char* saveTableAdvice = "save the table as .xlsx or CSV";

const std::vector<ForeignKind>& foreignTexts() {
    static const std::vector<ForeignKind> kinds{
        {"a PDF document", "export the signals themselves, not their picture", {"%PDF-"}},
        {"a web page",
         "if it stands for a download, fetch the file again",
         {"<!DOCTYPE html", "<!doctype html", "<html"}},
        {"a Git LFS pointer",
         "fetch the file itself with 'git lfs pull'",
         {"version https://git-lfs"}},
        {"a rich-text document", saveTableAdvice, {"{\\rtf"}},
        {"a Gmsh mesh", exportSurfaceAdvice, {"$MeshFormat"}},
        {"a Medit mesh", exportSurfaceAdvice, {"MeshVersionFormatted"}},
        {"an OFF mesh", exportSurfaceAdvice, {"OFF\n"}},
        {"a scan in NRRD", "segment it, and export the surface as VTK, STL or OBJ", {"NRRD000"}},
        {"a BrainVision header", exportSignalsAdvice, {"Brain Vision Data", "BrainVision Data"}},
        {"XML of another kind than HL7 aECG, MUSE, EnSite, CARTO or VTK",
         "export an ECG as HL7 aECG, and a table as .xlsx or CSV",
         {"<?xml"}},
        {"JSON", "save signals as a CSV table or a NumPy array", {"{\"", "{\n", "[{", "[\n"}}};
    return kinds;
}

const std::vector<ForeignKind>& foreignBinaries() {
    static const std::vector<ForeignKind> kinds{
        {"DICOM",
         "export an ECG as HL7 aECG or EDF; segment a scan, and export its surface as VTK, STL or "
         "OBJ",
         {"DICM"},
         128},
        {"a scan in NIfTI",
         "segment it, and export the surface as VTK, STL or OBJ",
         {"n+1", "ni1"},
         344},
        {"an ECG in SCP-ECG", exportEcgAdvice, {"SCPECG"}, 16},
        {"a Holter ECG in ISHNE", exportEcgAdvice, {"ISHNE1.0"}},
        {"an Excel 97 workbook, or an Office file with a password",
         "save the table as .xlsx without a password, or as CSV",
         {"\xd0\xcf\x11\xe0"}},
        {"a single image",
         "for a movie, give the folder of its numbered PNG or TIFF frames",
         {"\x89PNG", "II*", "II+", std::string_view("MM\0*", 4), "\xff\xd8\xff", "GIF8"}},
        {"a video", exportMovieAdvice, {"AVI "}, 8},
        {"a video", exportMovieAdvice, {"ftyp"}, 4},
        {"a sound file", exportSignalsAdvice, {"WAVE"}, 8},
        {"a RAR or Zstandard archive",
         "unpack it, and give the folder",
         {"Rar!", "\x28\xb5\x2f\xfd"}},
        {"an Axon recording (ABF)", exportSignalsAdvice, {"ABF ", "ABF2"}},
        {"a LabVIEW recording (TDMS)", exportSignalsAdvice, {"TDSm"}},
        {"a Multi Channel Systems recording", exportSignalsAdvice, {"MCSSTRM"}},
        {"a Parquet or Arrow table", saveTableAdvice, {"PAR1", "ARROW1"}},
        {"an SQLite database", saveTableAdvice, {"SQLite format 3"}},
        {"a Python pickle, which could run code",
         "save the array with numpy.save",
         {"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"}},
        {"a MiCAM movie", exportMovieAdvice, {".rsh", ".rsd", ".gsd", ".gsh"}},
        {"a microscope's or a camera's own movie",
         exportMovieAdvice,
         {".nd2", ".czi", ".lif", ".sif", ".dcimg"}},
        {"a recording of Spike2, LabChart or AcqKnowledge",
         exportSignalsAdvice,
         {".smr", ".smrx", ".adicht", ".acq"}},
        {"a binary openCARP mesh",
         "convert it to .pts and .elem with meshtool",
         {".bpts", ".belem", ".blon"}}};
    return kinds;
}

const ForeignKind* foreignKindOf(const std::vector<ForeignKind>& kinds, std::string_view start,
                                 std::string_view extension) {
    for (const ForeignKind& kind : kinds)
        for (const std::string_view mark : kind.marks)
            if (mark == extension ||
                start.substr(std::min(kind.offset, start.size())).starts_with(mark))
                return &kind;
    return nullptr;
}

} // namespace

std::optional<std::string> describeForeignFile(const Path& path) {
    const ForeignKind* kind = foreignKindOf(foreignTexts(), trimmed(readText(path, 1024)), "");
    if (kind == nullptr)
        kind = foreignKindOf(foreignBinaries(), readBytes(path, 1024),
                             "." + keyOf(path.extension().string()));
    return kind != nullptr ? std::optional(fmt::format("it is {}; {}", kind->what, kind->advice))
                           : std::nullopt;
}

bool looksLikeForeignText(std::string_view start) {
    return foreignKindOf(foreignTexts(), trimmed(start), "") != nullptr;
}

} // namespace atrialab
