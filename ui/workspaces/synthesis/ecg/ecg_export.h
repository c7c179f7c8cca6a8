#pragma once

#include "ecg/ecg.h"
#include "io/files.h"

#include <QString>

namespace atrialab {

enum class EcgExport { Wfdb, Csv, Png, Pdf };

/// What the generator noted under that key, or nothing.
QString notedOf(const Ecg& ecg, const char* key);

/// Its origin first, then its labels, measured intervals, seed and quality score.
QString headingOf(const Ecg& ecg);

/// A PDF is one file with a sheet at true scale on each page. The others fill a folder.
void exportEcgs(const std::vector<Ecg>& ecgs, EcgExport format, const Path& path);

} // namespace atrialab
