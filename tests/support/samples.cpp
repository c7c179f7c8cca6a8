#include "support/samples.h"

#include "geometry/shapes.h"

namespace atrialab {
namespace {

constexpr double cycleHz = 5;

double rotorTurns(const Vec3& position, double timeS) {
    return cycleHz * timeS - std::atan2(position.y(), position.x()) / (2 * pi);
}

std::string ensiteVolume(const std::string& name, const Mesh& mesh, const Vec3& shift) {
    std::string xml =
        fmt::format("<Volume name=\"{}\"><Vertices number=\"{}\">\n", name, mesh.vertexCount());
    for (const Vec3& vertex : mesh.vertices)
        xml += fmt::format(" {:.4f}\n", fmt::join((vertex + shift).eval(), " "));
    xml += fmt::format("</Vertices><Polygons number=\"{}\">\n", mesh.triangleCount());
    for (const auto& [a, b, c] : mesh.triangles)
        xml += fmt::format(" {} {} {}\n", a + 1, b + 1, c + 1);
    return xml + "</Polygons></Volume>\n";
}

std::string ensiteTimes(Index microseconds) {
    const Index total = 750'000 + microseconds;
    return fmt::format("\n00:00.0,{},{},0", 978'343'396 + total / 1'000'000, total % 1'000'000);
}

} // namespace

Path Scratch::write(const std::string& name, std::string_view bytes) const {
    std::filesystem::create_directories(path(name).parent_path());
    std::filesystem::remove(path(name)); // Text is never written over an HDF5 file.
    writeText(path(name), bytes);
    return path(name);
}

Path fixture(const std::string& name) {
    return Path(ATRIALAB_FIXTURES) / name;
}

Mesh sheet(int nodesX, int nodesY, double spacingMm) {
    Mesh mesh{"Sheet"};
    for (int y = 0; y < nodesY; ++y) {
        for (int x = 0; x < nodesX; ++x) {
            mesh.vertices.emplace_back(x * spacingMm, y * spacingMm, 0);
            const int here = y * nodesX + x;
            if (x > 0 && y > 0)
                mesh.triangles.insert(mesh.triangles.end(),
                                      {{here, here - 1, here - nodesX - 1},
                                       {here, here - nodesX - 1, here - nodesX}});
        }
    }
    return mesh;
}

Mesh sphere(int level) {
    Mesh mesh = ellipsoid(Vec3::Constant(30), level);
    for (Vec3& vertex : mesh.vertices) // So that no vertex sits exactly on a rotor's core.
        vertex = Eigen::AngleAxisd(0.3, Vec3(1, 2, 0).normalized()) * vertex;
    return mesh;
}

double rotorPair(const Vec3& position, double timeS) {
    return actionPotential(rotorTurns(position, timeS));
}

double actionPotential(double turns) {
    const double share = turns + 0.1 - std::floor(turns + 0.1) - 0.1;
    return 1 / (1 + std::exp(-share / 0.015)) / (1 + std::exp((share - 0.5) / 0.05));
}

SurfaceMap mapOf(const Mesh& mesh, const WaveOverWall& wave, double seconds) {
    SurfaceMap map{.name = "wave", .mesh = mesh, .timeline = {100}, .unit = "mV"};
    map.values = Frames::NullaryExpr(
        map.timeline.samplesIn(seconds), mesh.vertexCount(), [&](Index frame, Index node) {
            return static_cast<float>(wave(mesh.vertices[node], map.timeline.timeS(frame)));
        });
    return map;
}

Signal signalOf(const std::function<double(double)>& value, double seconds, double rateHz) {
    const Timeline timeline{rateHz};
    return Signal::NullaryExpr(timeline.samplesIn(seconds), [&](Index sample) {
        return static_cast<float>(value(timeline.timeS(sample)));
    });
}

double unipolarDeflection(double turns, double rateHz) {
    const double widths = (turns - std::round(turns)) / rateHz / 0.005;
    return -widths * std::exp(-widths * widths / 2);
}

std::string asObj(const Mesh& mesh) {
    std::string text;
    for (const Vec3& vertex : mesh.vertices)
        text += fmt::format("v {}\n", fmt::join(vertex, " "));
    for (const auto& [a, b, c] : mesh.triangles)
        text += fmt::format("f {} {} {}\n", a + 1, b + 1, c + 1);
    return text;
}

void writePlainCase(const Scratch& scratch, const Mesh& mesh, const WaveOverWall& wave,
                    double seconds, int stride) {
    const SurfaceMap map = mapOf(mesh, wave, seconds);
    std::string electrodes = "name,x,y,z\n";
    std::string table = "time_s";
    for (Index node = 0; node < mesh.vertexCount(); node += stride) {
        electrodes += fmt::format("E{},{}\n", node, fmt::join(mesh.vertices[node], ","));
        table += fmt::format(",E{}", node);
    }
    for (Index frame = 0; frame < map.frameCount(); ++frame) {
        const Signal row = map.values(frame, Eigen::seq(0, Eigen::indexing::last, stride)).eval();
        table += fmt::format("\n{},{}", map.timeline.timeS(frame), fmt::join(row, ","));
    }
    scratch.write("mesh.obj", asObj(mesh));
    scratch.write("signals.csv", table + "\n");
    scratch.write("electrodes.csv", electrodes);
}

Path writeEnsiteExport(const Scratch& scratch) {
    const Mesh wall = sphere(3);
    scratch.write("export/ModelGroups.xml",
                  "<DIF><DIFBody><Volumes>" + ensiteVolume("Right", wall, {90, 0, 0}) +
                      ensiteVolume("Left", wall, Vec3::Zero()) + "</Volumes></DIFBody></DIF>");
    constexpr int bipoles = 42;
    const auto siteOf = [&](Index bipole) { return wall.vertices[bipole]; };
    std::string legend = "Export from Segment : Test segment\n\nused bipol channels :\nbipol "
                         "channel,unipol channel A,unipol channel B\n";
    std::string waves = "\nt_dws,t_secs,t_usecs,t_ref,II(FLT),II_ds(FLT)";
    std::string places = "t_dws,t_secs,t_usecs,t_ref,reliability";
    std::string positions;
    for (int bipole = 0; bipole < bipoles; ++bipole) {
        legend += fmt::format("{},{},{}\n", bipole, 100 + 2 * bipole, 101 + 2 * bipole);
        waves += fmt::format(",B{0}(D-2)_c{0}(FLT),B{0}(D-2)_c{0}_ps(FLT)", bipole);
        for (const int pole : {0, 1}) {
            places += fmt::format(",c{0}x,c{0}y,c{0}z", 100 + 2 * bipole + pole);
            positions += fmt::format(
                ",{}", fmt::join((siteOf(bipole) + Vec3(2 * pole - 1, 0, 0)).eval(), ","));
        }
    }
    for (Index ms = 0; ms < 3000; ++ms) {
        waves += ensiteTimes(1000 * ms) + ",0.25,2";
        for (int bipole = 0; bipole < bipoles; ++bipole)
            waves += fmt::format(
                ",{:.4f},0",
                unipolarDeflection(rotorTurns(siteOf(bipole), static_cast<double>(ms) / 1000),
                                   cycleHz));
        if (ms % 100 == 0)
            places += ensiteTimes(1000 * ms) + ",1" + positions + ",,,";
    }
    scratch.write("export/DisplayedWaveforms.csv",
                  "Export Data Element : DisplayedWaveforms\n" + legend + waves + "\nEOF\n");
    scratch.write("export/Locations.csv",
                  "Export Data Element : Locations,,,\n,,,\n" + places + "\nEOF,,,\n");
    return scratch.path("export");
}

} // namespace atrialab
