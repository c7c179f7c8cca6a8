// Usage: fuzz_seeds FOLDER. Writes sound inputs for each case, from which the fuzzer starts.

#include "fuzz_cases.h"
#include "io/signals/units_file.h"
#include "io/signals/wfdb.h"
#include "support/exchange_files.h"
#include "support/signal_files.h"
#include "support/vendor_files.h"

namespace atrialab {
namespace {

/// By their names; `fuzzCases` says which belong together.
using SeedFiles = std::map<std::string, std::string>;

SeedFiles filesOfTheTests() {
    const Scratch scratch;
    writePlainCase(scratch, sheet(2, 2, 30), rotorPair, 0.05, 1);
    writeUnitsBeside(scratch.path("signals.csv"), {.channels = {{"A", "mV"}}});
    writeCardioLabExport(scratch);
    writeOpenCarpRun(scratch);
    std::filesystem::copy(writeCartoExport(scratch, {.newer = true, .samples = 2}), scratch.path(),
                          std::filesystem::copy_options::recursive);
    writeWfdb(scratch.path("r.hea"), {.channels = {{"II", "mV", {}, Signal::LinSpaced(12, 0, 11)}},
                                      .events = {{1, 0, "N"}, {2000, 0, "+ (AFIB"}}});
    const std::string legend = "Catheter[0](name, num electrodes): CS,2\nElectrode[0](name, "
                               "channel): D,1\nsatRecovery : 1\nacqDataErr : 15\n"
                               "IN_SHEATH : 10\nbipol channel,A,B\n0,1,1\nNumber of samples "
                               "(rows): ,2\nt_dws,t_secs,t_usecs,";
    SeedFiles files{
        {"a.edf", edfFile()},
        {"DxL_1.csv", precisionPointsText()},
        {"DxLandmarkGeo.xml", ensiteMapGeometry(sheet(2, 2, 30))},
        {"openep.mat", openEpFile(sheet(2, 2, 30))},
        {"aecg.xml", annotatedEcgText()},
        {"muse.xml", museEcgText()},
        {"a.xlsx", workbookFile({sheetRowsOf("time_s,A\n0,1\n1,2")}, {"<t>B</t>"})},
        {"a.tif", tiffFile({RowMatrix<int>::Ones(2, 3), RowMatrix<int>::Zero(2, 3)})},
        {"a.png", pngFile(RowMatrix<int>::Ones(2, 3))},
        {"a.npy", numpyFile("<f4", "3, 2", bytesOf<float>({1, 2, 3, 4, 5, 6}))},
        {"a.mat",
         matlabFile(matlabStructure(
             "s", {{"x", matlabMatrix("", Eigen::MatrixXd::Ones(3, 2))},
                   {"t_s", matlabMatrix("", Eigen::Vector3d(0, 1, 2))},
                   {"labels", matlabCell("", {matlabText("", "A"), matlabText("", "B")})}}))},
        {"lab.txt", labSystemText()},
        {"a.zip", zipFile({{"a/lab.txt", labSystemText()}, {"b", "v 0 0 0"}})},
        {"1-LA.mesh", cartoMeshText(sheet(2, 2, 30), 1)},
        {"1-LA_car.txt", "VERSION_5_0 1-LA\nP\t0\t1\t0\t30\t1\t2\t0\t0\t0\n"},
        {"Study.xml",
         R"(<Study><Maps><Map Name="1-LA"><CartoPoints><Point Id="1" Position3D="1 2 3"><Tags>9</Tags></Point></CartoPoints></Map></Maps></Study>)"},
        {"ModelGroups.xml",
         R"(<DIF><DIFBody><Volumes><Volume name="L"><Vertices number="3">0 0 0 1 0 0 0 1 0</Vertices>)"
         R"(<Polygons number="1">1 2 3</Polygons></Volume></Volumes></DIFBody></DIF>)"},
        {"DisplayedWaveforms.csv",
         "Export Data Element : Waveforms\n" + legend +
             "CS(D-2)_c0,CS(D-2)_c0_ds,c1,II\n-,1,0,1,2,3,4\n-,1,500,1,0,3,4\nEOF\n"},
        {"Locations.csv", "Export Data Element : Locations\n" + legend +
                              "c1x,c1y,c1z,c1_ps\n-,1,0,1,2,3,0\n-,1,500,1,2,3,40960\nEOF\n"},
        {"mesh.vtk", "# vtk\ntitle\nPOINTS 3 float\nPOINT_DATA 3\nSCALARS a float "
                     "1\n<VTKFile><Piece NumberOfPoints=\"3\"/></VTKFile>\n"
                     "format ascii\nelement face 1\nproperty list uchar int "
                     "vertex_indices\nend_header\n3 0 1 2\n"}};
    files.merge(ensiteXPointFiles());
    for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path()))
        if (entry.is_regular_file())
            files.emplace(entry.path().lexically_relative(scratch.path()), readBytes(entry.path()));
    return files;
}

/// Each replaces some of the tests' files with another variant of their format.
std::vector<SeedFiles> seedVariants() {
    return {{},
            {{"a.npy", numpyFile("|u1", "3, 2, 2", "123456789012")},
             {"signals.csv", "time;A\n0 ms;1.200,5 mV\n１ s;1 200 µV\n"}},
            {{"r.hea", "r 3 100/2 2\nr.dat 212x2:1+1 2(1)/mV 12 0 0 0 0 A\nr.dat 212\nr.atr 8\n"},
             {"signals.csv", "Titel \xb5\xe7\r\n\"Zeit\";A "
                             "(mV);B\r\nms;mV;mV\r\n0;1,5;NA\r\n0:01;\"2\";3\r\nTotal;1;2\r\n"},
             {"electrodes.csv", "name\ttime_s\tx (cm)\ty\tz\nA\t0\t1\t2\t3\nA\t1\t\t\t\n"},
             {"a.npy", numpyFile("<U1", "2,", bytesOf<int>({65, 66}))},
             {"square.elem", "2\nTt 0 1 3 5 1\nPr 0 1 2 3 4 5\n"}},
            {{"r.hea", "r/3 1 100 5\npart 0\n~ 2\npart 3\n"},
             {"part.hea", "part 1 100\nr.dat 310 1/mV 10 0 0 0 0 A\n"},
             {"signals.csv", std::string("\xff\xfe"
                                         "1\0 \0"
                                         "7\0\n\0"
                                         "3\0 \0"
                                         "4\0\n\0",
                                         18)},
             {"a.mat", bytesOf<int>({30, 2, 2, 0, 4}) + std::string("val\0"
                                                                    "12345678",
                                                                    12)}}};
}

} // namespace
} // namespace atrialab

int main(int /*argc*/, char** argv) try {
    using namespace atrialab;
    const SeedFiles usual = filesOfTheTests();
    int number = 0;
    for (SeedFiles& files : seedVariants()) {
        files.insert(usual.begin(), usual.end());
        for (const auto& [name, parts] : fuzzCases()) {
            std::string input;
            for (const std::string& part : parts)
                input.append(files[part]).append(&part == &parts.back() ? "" : fileSeparator);
            std::filesystem::create_directories(Path(argv[1]) / name);
            writeText(Path(argv[1]) / name / fmt::format("seed-{}", ++number), input);
        }
    }
} catch (const std::exception& failure) {
    std::puts(failure.what());
    return 1;
}
