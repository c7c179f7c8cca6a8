#pragma once

#include "support/samples.h"

// Small files that follow each format's specification, written without the code under test.

namespace atrialab {

/// The values' bytes as they lie in memory.
template <typename Number>
std::string bytesOf(const std::vector<Number>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)};
}

std::string numpyFile(const std::string& type, const std::string& shape, const std::string& data,
                      bool fortranOrder = false);

// Variables of MATLAB's version 5, and the file around them. A field's own name is not used.
std::string matlabMatrix(const std::string& name, const Eigen::MatrixXd& values);
std::string matlabText(const std::string& name, const std::string& text);
std::string matlabCell(const std::string& name, const std::vector<std::string>& cells);
std::string matlabStructure(const std::string& name,
                            const std::map<std::string, std::string>& fields);
std::string matlabCompressed(const std::string& variable);
std::string matlabFile(const std::string& variables);

/// Discontinuous EDF+ of Jane Doe, with records of 1 s at 0.5 and 3.5 s: "II" at 4 Hz counts up
/// from 1 mV, "Resp" at 2 Hz from 10 V, and one annotation lies at 1.25 s.
std::string edfFile();

/// By the members' names.
std::string zipFile(const std::map<std::string, std::string>& members);
std::string zipOfFolder(const Path& folder);

} // namespace atrialab
