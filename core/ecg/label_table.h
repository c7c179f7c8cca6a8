#pragma once

#include "ecg/diagnosis_codes.h"
#include "io/files.h"

namespace atrialab {

struct LabelRow {
    std::string file;
    std::string fasterFile; ///< PTB-XL has each record at 500 Hz too.
    EcgLabels labels;
    std::string patient;
    int fold = 0;
    std::optional<double> ageYears;
    std::optional<Sex> sex;
};

/// Whether the file has a column of files and one of classes.
bool isLabelTable(const Path& path);

/// PTB-XL's ptbxl_database.csv, or a table with the columns `file` and `label` and perhaps
/// `patient`, `fold`, `rhythm`, `statements`, `age` and `sex`, or others of their usual names.
std::vector<LabelRow> readLabelTable(const Path& path, std::vector<std::string>& warnings);

} // namespace atrialab
