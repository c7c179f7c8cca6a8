#include "io/source.h"

#include "io/archive.h"
#include "io/hdf5/hdf5.h"
#include "io/identifiers.h"
#include "io/meshes/mesh_file.h"
#include "io/meshes/opencarp.h"
#include "io/signals/edf.h"
#include "io/signals/matlab.h"
#include "io/signals/matlab_layout.h"
#include "io/signals/numpy.h"
#include "io/signals/signal_table.h"
#include "io/signals/wfdb.h"
#include "io/study/study_file.h"
#include "io/text/text_stream.h"
#include "io/vendors/cardiolab.h"
#include "io/vendors/carto.h"
#include "io/vendors/ensite.h"
#include "io/vendors/labsystem.h"

namespace atrialab {
namespace {

constexpr std::size_t sniffedBytes = 16384;

std::optional<Source> recogniseBinary(const Path& path) {
    const std::string start = readBytes(path, 1024);
    if (isHdf5(path))
        return Source{path, studyFormatName, Role::Study};
    if (looksLikeArchive(start))
        return Source{path, "archive", Role::Container};
    if (start.starts_with(numpyMagic))
        return Source{path, "numpy", Role::Arrays};
    if (looksLikeEdf(start))
        return Source{path, "edf"};
    if (looksLikeIgb(start))
        return Source{path, "opencarp"};
    // The samples of a WFDB record may be a MAT file, or may happen to start like anything.
    if (const auto header = wfdbHeaderOf(path))
        return Source{*header, "wfdb"};
    if (looksLikeMatlab(start))
        return Source{path, "matlab", Role::Arrays};
    return std::nullopt;
}

std::optional<Source> recogniseText(const Path& path) {
    const std::string start = readText(path, sniffedBytes);
    if (const auto points = openCarpPointsOf(path))
        return Source{*points, "opencarp", Role::Mesh};
    if (const auto format = meshFormatOf(path))
        return Source{path, *format, Role::Mesh};
    if (start.find('\0') != std::string::npos)
        return std::nullopt;
    if (looksLikeLabSystem(start))
        return Source{path, "labsystem"};
    if (const auto header = cardioLabHeaderOf(path))
        return Source{*header, "cardiolab"};
    if (const Path matrix = Path(path).replace_extension("mat");
        holds(start, "val has") && std::filesystem::exists(matrix))
        return recogniseBinary(matrix);
    if (looksLikeElectrodeTable(start))
        return Source{path, "electrodes", Role::Electrodes};
    return Source{path, "signals"};
}

Study readAsItsFormat(const Source& source, const ReadOptions& options) {
    const auto& [path, format, role] = source;
    using Reader = Study (*)(const Path&, const ReadOptions&);
    static const std::map<std::string, Reader> readers{
        {studyFormatName,
         [](const Path& file, const ReadOptions& /*options*/) { return readStudy(file); }},
        {"ensite",
         [](const Path& file, const ReadOptions& /*options*/) { return readEnsiteExport(file); }},
        {"labsystem",
         [](const Path& file, const ReadOptions& /*options*/) { return readLabSystem(file); }},
        {"cardiolab",
         [](const Path& file, const ReadOptions& /*options*/) { return readCardioLab(file); }},
        {"opencarp",
         [](const Path& file, const ReadOptions& /*options*/) { return readIgb(file); }},
        {"carto", readCartoExport},
        {"wfdb", readWfdb},
        {"edf", [](const Path& file, const ReadOptions& /*options*/) { return readEdf(file); }},
        {"matlab", readMatlab},
        {"numpy", readNumpy},
        {"signals", readSignalTable}};
    if (role == Role::Mesh)
        return format == "opencarp" ? Study{.meshes = {readOpenCarpMesh(path)}}
                                    : readMeshFile(path);
    if (role != Role::Electrodes)
        return readers.at(format)(path, options);
    Study study;
    const std::size_t count = readElectrodeTable(path, study.warnings).size();
    study.warnings.push_back(
        fmt::format("This table holds positions of {} electrodes, and no signals.", count));
    return study;
}

/// Gives the recordings what their files leave unsaid.
void applyOptions(Study& study, const Source& source, const ReadOptions& options) {
    for (Recording& recording : study.recordings) {
        double& rateHz = recording.timeline.rateHz;
        // An array's rate comes from a variable's name, so the user knows better.
        if (options.rateHz && (std::isnan(rateHz) || source.role == Role::Arrays))
            rateHz = *options.rateHz;
        else if (options.rateHz && std::abs(*options.rateHz / rateHz - 1) > 0.01)
            study.warnings.push_back(fmt::format(
                "The file states a rate of {:.6g} Hz, so --rate was not used.", rateHz));
        for (Channel& channel : recording.channels)
            if (channel.unit == unknownUnit && !options.unit.empty())
                channel.unit = options.unit;
        if (source.role != Role::Study)
            recording.provenance.insert_or_assign(
                "format", source.format == "signals" ? "table" : source.format);
    }
    if (!options.keepIdentifiers)
        withholdIdentifiers(study);
}

} // namespace

std::optional<Source> recognise(const Path& path) {
    if (!std::filesystem::exists(path)) { // Such records and meshes are named without an extension.
        if (const auto header = wfdbHeaderOf(path))
            return Source{*header, "wfdb"};
        if (const auto points = openCarpPointsOf(path))
            return Source{*points, "opencarp", Role::Mesh};
        throw Error("{}: there is no such file or folder", path.string());
    }
    const bool folder = std::filesystem::is_directory(path);
    if (auto source = folder ? std::nullopt : recogniseBinary(path))
        return source;
    if (isCartoExport(path))
        return Source{path, "carto", Role::MappingSystem};
    if (isEnsiteExport(path))
        return Source{path, "ensite", Role::MappingSystem};
    return folder ? Source{path, "folder", Role::Container} : recogniseText(path);
}

Study readSource(const Source& source, const ReadOptions& options) {
    // A message may already name one of the files beside the source's own.
    const Path folder = source.path.parent_path() / "";
    try {
        Study study = readAsItsFormat(source, options);
        applyOptions(study, source, options);
        return study;
    } catch (const Error& error) {
        const std::string_view message = error.what();
        const Path named(splitAt(message, ':').first);
        std::error_code tooLong;
        if (message.starts_with(source.path.string()) || std::filesystem::exists(named, tooLong) ||
            (!folder.empty() && message.starts_with(folder.string())))
            throw;
        throw Error("{}: {}", source.path.string(), message);
    }
}

} // namespace atrialab
