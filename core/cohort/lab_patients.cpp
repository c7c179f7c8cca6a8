#include "cohort/lab_patients.h"

#include "geometry/measures.h"
#include "geometry/remesh.h"
#include "io/study/study_file.h"
#include "mapping/conditioning/activation_waveforms.h"

namespace atrialab {
namespace {

SurfaceMap labWaveform(const Study& study) {
    const auto whole = std::ranges::find_if(study.maps, [](const SurfaceMap& map) {
        return map.origin != Origin::Imputed && map.frameCount() > 1;
    });
    if (whole == study.maps.end())
        throw Error("training needs a signal at every vertex, and this study has no such map; "
                    "import a mesh with one column of signals for each of its vertices");
    const ActivationWaveforms activations = extractWaveforms(asRecording(*whole));
    const Frames frames = toFrames(activations, whole->mesh.vertexCount());
    if (activations.timeline.secondsIn(frames.rows()) < 1.5)
        throw Error("training needs at least 1.5 s of each study");

    Mesh gapless;
    std::vector<Index> columns;
    for (Index vertex = 0; vertex < frames.cols(); ++vertex) {
        if (!frames.col(vertex).allFinite())
            continue;
        gapless.vertices.push_back(whole->mesh.vertices[vertex]);
        columns.push_back(vertex);
    }
    if (5 * std::ssize(columns) < 4 * frames.cols())
        throw Error("only {} of the {} vertices of the map '{}' have a signal without gaps, and "
                    "training needs four fifths",
                    columns.size(), frames.cols(), whole->name);

    SurfaceMap waveform{.mesh = coarsen(whole->mesh, 500),
                        .timeline = activations.timeline,
                        .origin = whole->origin};
    waveform.values.resize(frames.rows(), waveform.mesh.vertexCount());
    for (Index node = 0; node < waveform.values.cols(); ++node)
        waveform.values.col(node) =
            frames.col(columns[nearestVertex(gapless, waveform.mesh.vertices[node])]);
    return waveform;
}

} // namespace

std::vector<LabPatient> readLabPatients(const Path& folder, const Progress& progress) {
    if (!std::filesystem::is_directory(folder))
        throw Error("{}: this is not a folder of studies", folder.string());
    std::vector<Path> paths;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder))
        if (entry.path().extension() == ".h5" && !entry.path().filename().string().starts_with('.'))
            paths.push_back(entry.path());
    if (paths.empty())
        throw Error("{}: there is no study (.h5) in this folder", folder.string());
    std::ranges::sort(paths);

    std::vector<LabPatient> patients;
    double done = 0;
    for (const Path& path : paths) {
        const std::string name = path.lexically_relative(folder).begin()->string();
        if (patients.empty() || patients.back().name != name)
            patients.push_back({name});
        patients.back().waveforms.push_back(
            withFileContext(path, [&] { return labWaveform(readStudy(path)); }));
        progress(++done / static_cast<double>(paths.size()), "Reading studies");
    }
    return patients;
}

} // namespace atrialab
