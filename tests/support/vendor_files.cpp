#include "support/vendor_files.h"

#include "support/signal_files.h"

namespace atrialab {
namespace {

constexpr int cartoStartMs = 7'000'000;
constexpr int cartoElectrodes = 20;

std::string cartoEcgText(const std::vector<Vec3>& sites, int offsetMs, const CartoSample& sample) {
    const int width = sample.newer ? 12 : 30;
    std::string text =
        fmt::format("ECG_Export_4.{}\r\nRaw ECG to MV (gain) = 0.003000\r\n", sample.newer ? 1 : 0);
    if (!sample.newer)
        text += "Unipolar Mapping Channel=20A_1 Bipolar Mapping Channel=20A_1-2 Reference "
                "Channel=II\r\n";
    for (int electrode = 1; electrode <= cartoElectrodes; ++electrode)
        text += fmt::format("{:{}}", fmt::format("20A_{}({})", electrode, 30 + electrode), width);
    text += "20A_1-2(113) II(111)\r\n";
    for (int ms = offsetMs; ms < offsetMs + sample.samples; ++ms) {
        std::vector<long> counts;
        counts.reserve(sites.size() + 2);
        for (const Vec3& site : sites)
            counts.push_back(std::lround(
                500 *
                unipolarDeflection(ms / 200.0 - std::atan2(site.y(), site.x()) / (2 * pi), 5)));
        counts.insert(counts.end(), {counts[0] - counts[1], 100});
        text += fmt::format("{:<{}}\r\n", fmt::join(counts, ""), width);
    }
    return text;
}

std::string cartoPositionsText(const std::vector<Vec3>& sites) {
    std::string text = "Eleclectrode_Positions_2.0\r\nElectrode#\tTime\tX\tY\tZ\r\n";
    for (int listed = -2; listed < cartoElectrodes; ++listed)
        for (const int ms : {4, 1200, 2488})
            text += fmt::format("{}\t{}\t{}\t\r\n", listed < 0 ? listed + 3 : listed % 4 + 1, ms,
                                fmt::join(listed < 0 ? Vec3(Vec3::Zero()) : sites[listed], "\t"));
    return text;
}

} // namespace

std::string cartoMeshText(const Mesh& mesh, int cutTriangles) {
    std::string text = fmt::format(
        "#TriangulatedMeshVersion2.0\r\n; A comment\r\n\r\n[GeneralAttributes]\r\nNumVertex = "
        "{}\r\n"
        "NumTriangle = {}\r\nNumVertexColors = 3\r\n\r\n[VerticesSection]\r\n; X Y Z\r\n",
        mesh.vertexCount(), mesh.triangleCount());
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        text +=
            fmt::format("{:8} = {} 0 0 1 0\r\n", vertex, fmt::join(mesh.vertices[vertex], "  "));
    text += "\r\n[TrianglesSection]\r\n";
    for (Index face = 0; face < mesh.triangleCount(); ++face)
        text += fmt::format("{:8} = {} 0 0 1 {}\r\n", face, fmt::join(mesh.triangles[face], " "),
                            face < cutTriangles ? -3 : 0);
    text += "\r\n[VerticesColorsSection]\r\n; Color Value= -10000 indicates invalid data\r\n; LAT "
            "Bipolar \xb5"
            "Bi[ColorsScaleSection]\r\n\r\n";
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        text += fmt::format("{:8} = -10000.0 {} 7\r\n", vertex,
                            vertex == 0 ? -10000 : mesh.vertices[vertex].x() + 100);
    return text;
}

Path writeCartoExport(const Scratch& scratch, const CartoSample& sample) {
    const Mesh wall = sphere(3);
    scratch.write("carto/1-LA.mesh", cartoMeshText(wall));
    scratch.write("carto/2-Empty.mesh", cartoMeshText(sphere(2)));
    for (int point = 0; point < sample.points; ++point) {
        std::vector<Vec3> sites(cartoElectrodes);
        for (int electrode = 0; electrode < cartoElectrodes; ++electrode)
            sites[electrode] =
                wall.vertices[(sample.advance * point + electrode) % wall.vertexCount()];
        const std::string stem = fmt::format("1-LA_P{}_", point + 1);
        const std::string positions =
            stem + "MAGNETIC_20_POLE_A_CONNECTOR_Eleclectrode_Positions.txt";
        scratch.write("carto/" + positions, cartoPositionsText(sites));
        scratch.write("carto/" + stem + "ECG_Export.txt",
                      cartoEcgText(sites, point * sample.everyMs, sample));
        scratch.write(
            "carto/" + stem + "Point_Export.xml",
            fmt::format(
                R"(<Point ID="{}" Date="11/25/21"><Annotations StartTime="{}" Reference_Annotation="2000" )"
                R"(Map_Annotation="1950"/><Voltages Unipolar="1.5" Bipolar="0.25"/><Positions><Connector )"
                R"(MAGNETIC_20_POLE_A_CONNECTOR="{}"/></Positions><ECG FileName="{}ECG_Export.txt" {}/></Point>)",
                point + 1, cartoStartMs + point * sample.everyMs, positions, stem,
                sample.newer ? R"(UnipolarMappingChannel="20A_1" BipolarMappingChannel="20A_1-2")"
                             : ""));
    }
    scratch.write(
        "carto/VisiTagExport/Sites.txt",
        fmt::format("  Session  TimeStamp  SiteIndex    X    Y    Z  DurationTime  MaxPower   \r\n"
                    "        9  {}          1  30.0  0.5  0.0        12.500      35.0   \r\n",
                    cartoStartMs + 500));
    return scratch.path("carto");
}

std::string labSystemText() {
    return "[Header]\r\nFile Type: 1\r\nVersion: 2\r\nChannels exported: 2\r\nSamples per channel: "
           "3\r\nStart time: 15:17:57\r\n"
           "Data Format 1\r\nSample Rate: 2000Hz\r\n"
           "Channel #:   1\r\nLabel: II\r\nRange: 5mv \r\nLow: .5Hz\r\nSample rate: 2000Hz\r\n"
           "Channel #:   2\r\nLabel: CS 1-2\r\nRange: 500uv \r\nLow: 30Hz\r\nSample rate: "
           "2000Hz\r\n"
           "\r\n[Data]\r\n16384,16384\r\n-16384,0\r\n0,-32768\r\n";
}

Path writeCardioLabExport(const Scratch& scratch) {
    scratch.write(
        "case.inf",
        "Patient = DOE, JANE\nDate = 1/26/2001 11:49:37 AM\nNumber of Channel = 2\nPoints for Each "
        "Channel = 3\n"
        "Data Sampling Rate = 977 points/second\nUnits: mmHg for pressure and mV for all others\n"
        "Channel Number  Channel Label\n2              II\n49              CS 1-2\n");
    return scratch.write("case.txt", "2.500 0.250 \r\n-2.500 -0.000 \r\n0.000 -0.500 \r\n");
}

Path writeOpenCarpRun(const Scratch& scratch) {
    scratch.write("square.pts",
                  "6\n0 0 0\n5000 0 0\n10000 0 0\n0 10000 0\n5000 10000 0\n10000 10000 0\n");
    scratch.write("square.elem", "4\nTr 0 1 4 1\nLn 0 5 9\nTr 0 4 3 1\nQd 1 2 5 4 2\n");
    std::vector<float> values;
    for (int frame = 0; frame < 3; ++frame)
        for (int node = 0; node < 6; ++node)
            values.push_back(static_cast<float>(10 * frame + node));
    return scratch.write(
        "vm.igb",
        fmt::format("{:1023}\f", "x:6 y:1 z:1 t:3 type:float systeme:little_endian\r\norg_t:100 "
                                 "inc_t:2 unites_t:ms unites:mV") +
            bytesOf(values));
}

} // namespace atrialab
