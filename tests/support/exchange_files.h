#pragma once

#include "support/samples.h"

#include <map>

// Small files of the formats in which labs exchange data, written without the code under test.

namespace atrialab {

/// An .xlsx file. Each sheet is the XML of its rows; style 1 is "mm:ss.0", and style 2 a date.
std::string workbookFile(const std::vector<std::string>& sheets,
                         const std::vector<std::string>& sharedStrings = {});

/// The rows of a table without quotes: numbers as such, the rest as inline strings.
std::string sheetRowsOf(const std::string& csv);

/// Grey, 16 bits.
std::string pngFile(const RowMatrix<int>& pixels);
std::string tiffFile(const std::vector<RowMatrix<int>>& pages);

/// At 500 Hz, lead II has 0.1, 0.105 and 0.09 mV from the start, and aVR 0.05 mV at 8 ms.
std::string annotatedEcgText();

/// At 500 Hz, lead I has 0.5 and -1 mV, and lead II 1.5 and 0 mV.
std::string museEcgText();

/// Three points of the map "LA" with four samples at 1 kHz; sample s of point p, from 0, is
/// 10 p + s. The first two are one acquisition, at (30, 0, 0) and (0, 30, 0). The third ends 2 s
/// later at (0, 0, 30) on the first one's channel. A fourth is not used.
std::string precisionPointsText();

/// The same points as EnSite X writes them, by the files' names.
std::map<std::string, std::string> ensiteXPointFiles();

/// With the vertex's x as its activation time, which is not valid at vertex 0.
std::string ensiteMapGeometry(const Mesh& mesh);

/// The same points and surface, but without times. The first two share their reference.
std::string openEpFile(const Mesh& mesh);

} // namespace atrialab
