#include "io/formats.h"

#include "io/ensite.h"
#include "io/hdf5.h"
#include "io/mesh_file.h"
#include "io/plain_tables.h"
#include "io/study_file.h"
#include "io/text.h"

namespace atrialab {

std::string formatOf(const Path& path) {
    if (!std::filesystem::exists(path))
        throw Error("{}: there is no such file or folder", path.string());
    if (isEnsiteExport(path))
        return "ensite";
    if (std::filesystem::is_directory(path))
        throw Error("{}: this folder holds no EnSite export (ModelGroups.xml, Locations.csv and "
                    "waveforms); choose the export's own folder",
                    path.string());
    if (isHdf5(path))
        return studyFormatName;
    if (const auto format = meshFormatOf(path))
        return *format;
    const std::string start = readText(path, 1024);
    if (start.find('\0') != std::string::npos)
        throw Error("{}: this is not a study, an EnSite export, a mesh or a text table",
                    path.string());
    return looksLikeElectrodeTable(start) ? "electrodes" : "signals";
}

Study readAnything(const Path& path, std::optional<double> rateHz) {
    const std::string format = formatOf(path);
    if (format == studyFormatName)
        return readStudy(path);
    if (format == "ensite")
        return readEnsiteExport(path);
    if (format == "signals")
        return {.recordings = {readSignalTable(path, rateHz)}};
    if (format == "electrodes")
        return {
            .warnings = {fmt::format("This table holds positions of {} electrodes, and no signals.",
                                     readElectrodeTable(path).size())}};
    return {.meshes = {readMesh(path)}};
}

} // namespace atrialab
