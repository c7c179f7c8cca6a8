#include "simulate/patient.h"

#include "base/version.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/remesh.h"
#include "simulate/electrograms.h"

#include <algorithm>
#include <numeric>

namespace atrialab {
namespace {

constexpr Timeline recordingClock{.rateHz = 1000};
constexpr Index samplesPerTruthFrame = 10;

/// The tissue's own mesh. Vertices are numbered slab by slab, so that neighbours share cache lines.
Mesh tissueMesh(const PatientSettings& settings) {
    Random random(settings.seed, 0);
    if (const double areaMm2 = settings.mesh ? surfaceAreaMm2(*settings.mesh) : 1e4;
        areaMm2 < 1e3 || areaMm2 > 1e5)
        throw Error("the mesh has an area of {:.3g} mm², and a chamber from 1,000 to 100,000; "
                    "give its coordinates in millimetres",
                    areaMm2);
    Mesh mesh = settings.mesh
                    ? remesh(*settings.mesh, nodeCountForEdge(*settings.mesh, settings.edgeMm))
                    : generateAnatomy(settings.anatomy, settings.edgeMm, random);
    std::vector<int> order(mesh.vertices.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int vertex) {
        const Vec3& point = mesh.vertices[vertex];
        return std::tuple(std::floor(point.x() / 4), std::floor(point.y() / 4), point.z(), vertex);
    });
    const std::vector<Vec3> unordered = mesh.vertices;
    std::vector<int> rank(order.size());
    for (int position = 0; position < std::ssize(order); ++position) {
        rank[order[position]] = position;
        mesh.vertices[position] = unordered[order[position]];
    }
    for (Triangle& triangle : mesh.triangles)
        for (int& vertex : triangle)
            vertex = rank[vertex];
    return mesh;
}

Provenance provenanceOf(const PatientSettings& settings, const Episode& episode) {
    return {{"version", programVersion()},
            {"method", "simulate"},
            {"rhythm", nameOf(settings.rhythm)},
            {"seed", std::to_string(settings.seed)},
            {"anatomy", settings.mesh ? "imported" : nameOf(settings.anatomy)},
            {"cell_model", nameOf(settings.cellModel)},
            {"catheter", settings.catheter ? nameOf(*settings.catheter) : "every node"},
            {"dwell_s", fmt::to_string(settings.dwellS)},
            {"edge_mm", fmt::to_string(settings.edgeMm)},
            {"cycle_hz", fmt::format("{:.3f}", episode.cycleHz())}};
}

Recording emptyRecording(const CatheterStops& stops, SignalType type, Index sampleCount,
                         Index dwellSamples) {
    Recording recording{"Virtual catheter", Origin::Synthetic, recordingClock};
    for (std::size_t site = 0; site < stops.front().size(); ++site) {
        Channel channel{stops.front()[site].name, "mV", type, Signal(sampleCount)};
        for (Index stop = 0; stop < std::ssize(stops); ++stop)
            channel.electrode.append(recordingClock.timeS(stop * dwellSamples),
                                     stops[stop][site].position);
        recording.channels.push_back(std::move(channel));
    }
    return recording;
}

} // namespace

Study simulatePatient(const PatientSettings& settings, const Progress& progress) {
    progress(0, "Building the anatomy");
    const Mesh mesh = tissueMesh(settings);
    const Index frameCount =
        std::max<Index>(1, recordingClock.samplesIn(settings.seconds) / samplesPerTruthFrame);
    const Index sampleCount = frameCount * samplesPerTruthFrame;
    SurfaceMap truth{.name = "truth",
                     .mesh = coarsen(mesh, settings.truthNodes),
                     .chamber = mesh.name,
                     .timeline = {.rateHz = recordingClock.rateHz / samplesPerTruthFrame},
                     .unit = "mV",
                     .origin = Origin::Synthetic,
                     .sourceOrigin = Origin::Synthetic};
    truth.values.resize(frameCount, truth.mesh.vertexCount());
    const std::vector<SurfacePoint> truthPoints = Projector(mesh).project(truth.mesh.vertices);

    Random random(settings.seed, 2);
    const Index dwellSamples = settings.catheter == Catheter::Grid
                                   ? recordingClock.samplesIn(settings.dwellS)
                                   : sampleCount;
    const CatheterStops stops =
        settings.catheter
            ? placeCatheter(*settings.catheter, mesh, (sampleCount - 1) / dwellSamples + 1, random)
            : sitesAtVertices(truth.mesh, random);
    Recording recording = emptyRecording(stops, settings.signalType, sampleCount, dwellSamples);

    progress(0.1, "Inducing the rhythm");
    Episode episode(mesh, settings.rhythm, settings.cellModel, Random(settings.seed, 1));
    for (Index stop = 0; stop < std::ssize(stops); ++stop) {
        const LeadField leads(mesh, episode.tissue(), stops[stop], settings.signalType);
        const Index end = std::min(sampleCount, (stop + 1) * dwellSamples);
        constexpr Index batchSamples = 100;
        for (Index first = stop * dwellSamples; first < end; first += batchSamples) {
            progress(0.25 + 0.75 * recordingClock.secondsIn(first) / settings.seconds,
                     "Simulating");
            Frames potentials(std::min(batchSamples, end - first), mesh.vertexCount());
            for (Index row = 0; row < potentials.rows(); ++row) {
                potentials.row(row) = episode.tissue().potential();
                if ((first + row) % samplesPerTruthFrame == 0)
                    for (Index node = 0; node < truth.values.cols(); ++node)
                        truth.values((first + row) / samplesPerTruthFrame, node) =
                            toMillivolts(truthPoints[node].interpolate(potentials.row(row)));
                episode.advance(1000 / recordingClock.rateHz);
            }
            const Frames recorded = leads.record(potentials);
            for (Index site = 0; site < recorded.cols(); ++site)
                recording.channels[site].samples.segment(first, recorded.rows()) =
                    recorded.col(site);
        }
    }
    if (!truth.values.allFinite())
        throw Error("the simulation became unstable on the mesh '{}'", mesh.name);
    addInterference(recording, random);
    recording.chamber = mesh.name;
    recording.provenance = truth.provenance = provenanceOf(settings, episode);

    Study study{{mesh}, {std::move(recording)}, {std::move(truth)}};
    for (const double timeS : episode.reinductionsS())
        study.warnings.push_back(
            fmt::format("The rhythm stopped at {:.2f} s and was induced again.", timeS));
    return study;
}

} // namespace atrialab
