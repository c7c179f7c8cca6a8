#include "support/exchange_files.h"

#include "io/text/text_stream.h"
#include "support/signal_files.h"

#include <zlib.h>

#include <QByteArray>

namespace atrialab {
namespace {

std::string bigEndianBytes(std::size_t value, int count) {
    std::string bytes;
    while (--count >= 0)
        bytes += static_cast<char>(value >> (8 * count));
    return bytes;
}

std::string pngChunk(const std::string& typeAndData) {
    return bigEndianBytes(typeAndData.size() - 4, 4) + typeAndData +
           bigEndianBytes(
               crc32_z(0, reinterpret_cast<const Bytef*>(typeAndData.data()), typeAndData.size()),
               4);
}

std::string hl7Set(const char* start, const char* lead, const char* origin, const char* digits) {
    return fmt::format(
        R"(<component><sequenceSet><component><sequence><code code="TIME_ABSOLUTE"/><value><head value="{}"/><increment value="2" unit="ms"/></value></sequence></component>)"
        R"(<component><sequence><code code="MDC_ECG_LEAD_{}"/><value><origin value="{}" unit="mV"/><scale value="2.5" unit="uV"/><digits>{}</digits></value></sequence></component></sequenceSet></component>)",
        start, lead, origin, digits);
}

std::string museLeadText(const char* name, const std::vector<std::int16_t>& steps) {
    return fmt::format(
        "<LeadData><LeadSampleCountTotal>{}</LeadSampleCountTotal><LeadAmplitudeUnitsPerBit>5,0</"
        "LeadAmplitudeUnitsPerBit><LeadAmplitudeUnits>MICROVOLTS</LeadAmplitudeUnits><LeadID>{}</"
        "LeadID><WaveFormData>\n{}\n</WaveFormData></LeadData>",
        steps.size(), name, QByteArray::fromStdString(bytesOf(steps)).toBase64().toStdString());
}

} // namespace

std::string workbookFile(const std::vector<std::string>& sheets,
                         const std::vector<std::string>& sharedStrings) {
    std::map<std::string, std::string> members{
        {"[Content_Types].xml", "<Types/>"},
        {"xl/styles.xml",
         R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="47"/><xf numFmtId="164"/></cellXfs></styleSheet>)"}};
    std::string relations =
        R"(<Relationship Id="a" Type="x/styles" Target="styles.xml"/><Relationship Id="b" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/>)";
    std::string listed;
    for (std::size_t index = 0; index < sheets.size(); ++index) {
        const std::size_t number =
            sheets.size() - index; // The files' names need not tell the order.
        relations += fmt::format(
            R"(<Relationship Id="r{0}" Type="x/worksheet" Target="worksheets/sheet{0}.xml"/>)",
            number);
        listed += fmt::format(R"(<x:sheet name="Doe {0}" r:id="r{0}"/>)", number);
        members[fmt::format("xl/worksheets/sheet{}.xml", number)] =
            "<worksheet><sheetData>" + sheets[index] + "</sheetData></worksheet>";
    }
    members["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
    members["xl/workbook.xml"] = "<x:workbook><x:sheets>" + listed + "</x:sheets></x:workbook>";
    members["xl/sharedStrings.xml"] =
        fmt::format("<sst><si>{}</si></sst>", fmt::join(sharedStrings, "</si><si>"));
    return zipFile(members);
}

std::string sheetRowsOf(const std::string& csv) {
    std::string rows;
    for (const QByteArray& line : QByteArray::fromStdString(csv).trimmed().split('\n')) {
        rows += "<row>";
        for (const QByteArray& cell : line.split(','))
            rows +=
                parseNumber(cell.toStdString())
                    ? fmt::format("<c><v>{}</v></c>", cell.constData())
                    : fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", cell.constData());
        rows += "</row>";
    }
    return rows;
}

std::string pngFile(const RowMatrix<int>& pixels) {
    std::string lines;
    for (const auto& row : pixels.rowwise()) {
        lines += '\0';
        for (const int value : row)
            lines += bigEndianBytes(value, 2);
    }
    return "\x89PNG\r\n\x1a\n" +
           pngChunk("IHDR" + bigEndianBytes(pixels.cols(), 4) + bigEndianBytes(pixels.rows(), 4) +
                    "\x10" + std::string(4, '\0')) +
           pngChunk("IDAT" + qCompress(QByteArray::fromStdString(lines)).mid(4).toStdString()) +
           pngChunk("IEND");
}

std::string tiffFile(const std::vector<RowMatrix<int>>& pages) {
    std::string file = "MM" + bigEndianBytes(42, 2) + bigEndianBytes(8, 4);
    for (const RowMatrix<int>& page : pages) {
        constexpr std::size_t directoryBytes = 2 + 6 * 12 + 4;
        const std::size_t dataOffset = file.size() + directoryBytes;
        const std::map<int, std::size_t> tags{{256, page.cols()}, {257, page.rows()},
                                              {258, 16},          {262, 1},
                                              {273, dataOffset},  {279, 2 * page.size()}};
        file += bigEndianBytes(tags.size(), 2);
        for (const auto& [tag, value] : tags)
            file += bigEndianBytes(tag, 2) + bigEndianBytes(4, 2) + bigEndianBytes(1, 4) +
                    bigEndianBytes(value, 4);
        file += bigEndianBytes(&page == &pages.back() ? 0 : dataOffset + 2 * page.size(), 4);
        for (const int value : page.reshaped<Eigen::RowMajor>())
            file += bigEndianBytes(value, 2);
    }
    return file;
}

std::string annotatedEcgText() {
    return R"(<?xml version="1.0"?><AnnotatedECG xmlns="urn:hl7-org:v3"><componentOf><name>Jane Doe</name></componentOf><component><series>)" +
           hl7Set("20021122235959.996", "II", "0.1", "0 2\n-4") +
           hl7Set("20021123000000.004+0100", "AVR", "0", "20") +
           "</series></component></AnnotatedECG>";
}

std::string museEcgText() {
    const std::string rate = "<SampleBase>50</SampleBase><SampleExponent>1</SampleExponent>";
    return "<?xml "
           "version=\"1.0\"?><RestingECG><PatientLastName>Doe</"
           "PatientLastName><Waveform><WaveformType>Median</WaveformType>" +
           rate + museLeadText("I", {7}) +
           "</Waveform><Waveform><WaveformType>Rhythm</WaveformType>" + rate +
           museLeadText("I", {100, -200}) + museLeadText("II", {300, 0}) +
           "</Waveform></RestingECG>";
}

std::string precisionPointsText() {
    return "St. Jude Medical. File Revision : 5.6\nExport Data Element : DxL\nExport from Study : "
           "Doe\nTotal number of data points (columns):,4\nThis is file 1 of 1 for map,LA\nBegin "
           "data\n"
           "pt number:,1,2,3,4\nrov trace:,HDG A1-A2,HDG B1-B2,HDG A1-A2,HDG B1-B2\nroving "
           "x:,30,0,0,1\nroving y:,0,30,0,1\nroving "
           "z:,0,0,30,1\nutilized:,1,1,1,0\npeak2peak:,1.5,2,3,4\n"
           "end time:,900.004,900.004,902.004,902.004\nref "
           "LAT:,900.001,900.001,902.001,902.001\nrov LAT:,900.003,900.001,902.001,902.001\n"
           "Seg data len:,1\nExported seconds:,0.004\nSample rate:,1000\n"
           "rov trace:,HDG A1-A2,HDG B1-B2,HDG A1-A2,HDG "
           "B1-B2\n,0,10,20,30\n,1,11,21,31\n,2,12,22,32\n,3,13,23,33\n"
           "ref trace:,V1,V1,V1,V1\n,1,1,5,5\n,2,2,6,6\n,3,3,7,7\n,4,4,8,8\nFFT spectrum is "
           "available for FFT maps only\nEOF\n";
}

std::map<std::string, std::string> ensiteXPointFiles() {
    const std::string head = "Export File Version: 11\nExport Data Element: DxL\nExport from "
                             "Study: Doe\nData starts in row,10\nMap name:,LA\n";
    const std::string map =
        head + "Map type:,bi\n# mapping pts:,4\n\n****\nRov trace, Freeze Grp #,(Point #),roving "
               "x,roving y,roving z,utilized,Ref Tick,force,";
    const std::string waves =
        head + "Sample rate:,1000\nWaveform samples exported:,4\n\n****\nTrace,Freeze Grp #,(Point "
               "#),startTime (abs),rovTime (wave samples),0,1,2,3\n";
    const std::array points{"HDG A1-A2,1,1,30,0,0,1,1,invalid,", "HDG B1-B2,1,2,0,30,0,1,1,3,",
                            "HDG A1-A2,2,3,0,0,30,1,1,3,", "HDG B1-B2,2,4,1,1,1,0,1,3,"};
    return {
        {"Map_LAT_bi.csv", fmt::format("{}LAT,Ticks\n{}2,5,6,7\n{}0\n{}0,1\n{}0\nEOF\n", map,
                                       points[0], points[1], points[2], points[3])},
        {"Map_PP_bi.csv", fmt::format("{}P-P,P-P valid\n{}4,1\n{}3,0\n{}2,1\n{}1.5,1\n", map,
                                      points[3], points[2], points[1], points[0])},
        {"Wave_rov.csv",
         waves +
             "HDG A1-A2,1,1,1700000000.5,2,0,1,2,3\nHDG B1-B2,1,2,1700000000.5,2,10,11,12,13\nHDG "
             "A1-A2,2,3,1700000002.5,2,20,21,22,23\nHDG "
             "B1-B2,2,4,1700000002.5,2,30,31,32,33\nEOF\n"},
        {"Wave_refs.csv", waves + "V1,1,,,,1,2,3,4\nV1,2,,,,5,6,7,8\n"}};
}

std::string ensiteMapGeometry(const Mesh& mesh) {
    std::string vertices;
    std::string polygons;
    std::string times;
    std::string status;
    for (const Vec3& vertex : mesh.vertices) {
        vertices += fmt::format("{}\n", fmt::join(vertex, " "));
        times += fmt::format("{}\n", vertex.x());
        status += status.empty() ? "2\n" : "0\n";
    }
    for (const auto& [a, b, c] : mesh.triangles)
        polygons += fmt::format("{} {} {}\n", a + 1, b + 1, c + 1);
    return fmt::format(
        R"(<DIF><DIFBody><Volumes><Volume name="Atrium"><Vertices>{}</Vertices><!-- Data values at each vertex of DxL map LAT Isochronal --><Map_data>{}</Map_data><Map_status>{}</Map_status><Polygons>{}</Polygons></Volume></Volumes></DIFBody></DIF>)",
        vertices, times, status, polygons);
}

std::string openEpFile(const Mesh& mesh) {
    using Eigen::MatrixXd;
    const auto matrix = [](const MatrixXd& values) { return matlabMatrix("", values); };
    const auto text = [](const char* words) { return matlabText("", words); };
    const MatrixXd points =
        MatrixXd::NullaryExpr(mesh.vertexCount(), 3, [&](Index vertex, Index axis) {
            return mesh.vertices[vertex][axis];
        });
    const MatrixXd faces =
        MatrixXd::NullaryExpr(mesh.triangleCount(), 3, [&](Index face, Index corner) {
            return mesh.triangles[face][corner] + 1.0;
        });
    MatrixXd actBip = points.leftCols(2);
    actBip(0, 0) = notMeasured;
    const std::string surface = matlabStructure(
        "",
        {{"triRep", matlabStructure("", {{"X", matrix(points)}, {"Triangulation", matrix(faces)}})},
         {"act_bip", matrix(actBip)}});
    const std::string electric = matlabStructure(
        "",
        {{"egm",
          matrix(MatrixXd{{0, 1, 2, 3}, {10, 11, 12, 13}, {20, 21, 22, 23}, {30, 31, 32, 33}})},
         {"egmX", matrix(MatrixXd{{30, 0, 0}, {0, 30, 0}, {0, 0, 30}, {1, 1, 1}})},
         {"egmRef", matrix(MatrixXd{{1, 2, 3, 4}, {1, 2, 3, 4}, {5, 6, 7, 8}, {5, 6, 7, 8}})},
         {"egmRefNames", matlabCell("", {text("V1(22)")})},
         {"include", matrix(Eigen::Vector4d(1, 1, 1, 0))},
         {"electrodeNames_bip", matlabCell("", {text("HDG A1-A2(7)"), text("HDG B1-B2(8)"),
                                                text("HDG A1-A2(7)"), text("HDG B1-B2(8)")})},
         {"voltages", matlabStructure("", {{"bipolar", matrix(Eigen::Vector4d(1.5, 2, 3, 4))}})},
         {"annotations",
          matlabStructure("", {{"referenceAnnot", matrix(Eigen::Vector4d::Constant(2))},
                               {"mapAnnot", matrix(Eigen::Vector4d(4, 2, 2, 2))}})}});
    return matlabFile(matlabCompressed(matlabStructure(
        "userdata",
        {{"cartoFolder", text("C:/Doe")}, {"surface", surface}, {"electric", electric}})));
}

} // namespace atrialab
