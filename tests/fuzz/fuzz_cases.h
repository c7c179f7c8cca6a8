#pragma once

#include <map>
#include <string>
#include <vector>

namespace atrialab {

/// One input of the fuzzer is a case's files, with this between them.
inline constexpr std::string_view fileSeparator = "\n--next file--\n";

/// The files of each case, most named as their format. The first is opened, and leads to the
/// others.
inline const std::map<std::string, std::vector<std::string>>& fuzzCases() {
    static const std::map<std::string, std::vector<std::string>> cases{
        {"signals", {"signals.csv"}},
        {"electrodes", {"electrodes.csv"}},
        {"wfdb", {"r.hea", "r.dat", "r.atr", "part.hea"}},
        {"edf", {"a.edf"}},
        {"numpy", {"a.npy"}},
        {"matlab", {"a.mat"}},
        {"labsystem", {"lab.txt"}},
        {"cardiolab", {"case.inf", "case.txt"}},
        {"ensite", {"ModelGroups.xml", "DisplayedWaveforms.csv", "Locations.csv"}},
        {"carto",
         {"1-LA_P1_Point_Export.xml", "1-LA_P1_ECG_Export.txt", "1-LA.mesh", "1-LA_car.txt",
          "1-LA_P1_MAGNETIC_20_POLE_A_CONNECTOR_Eleclectrode_Positions.txt",
          "VisiTagExport/Sites.txt", "1-LA_P2_Point_Export.xml", "Study.xml"}},
        {"opencarp", {"vm.igb", "square.pts", "square.elem"}},
        {"ensite-dxl", {"DxL_1.csv", "DxLandmarkGeo.xml"}},
        {"ensite-x", {"Wave_rov.csv", "Wave_refs.csv", "Map_LAT_bi.csv"}},
        {"openep", {"openep.mat"}},
        {"aecg", {"aecg.xml"}},
        {"muse", {"muse.xml"}},
        {"workbook", {"a.xlsx"}},
        {"units", {"signals.csv", "signals.csv.units"}},
        {"movie", {"a.tif"}},
        {"image", {"a.png"}},
        {"obj", {"mesh.obj"}},
        {"mesh-headers", {"mesh.vtk"}},
        {"anything", {"signals.csv"}},
        {"archive", {"a.zip"}}};
    return cases;
}

} // namespace atrialab
