#pragma once

#include "io/inspection.h"
#include "support/samples.h"

namespace atrialab {

inline Study studyOfBytes(const std::string& bytes, const ReadOptions& options = {}) {
    const Scratch scratch;
    return readAnything(scratch.write("file", bytes), options);
}

inline QString joinedWarnings(const Study& study) {
    return QString::fromStdString(fmt::to_string(fmt::join(study.warnings, " ")));
}

/// Each sample to six digits, with "nan" for a gap: "1 nan 2.5".
inline std::string samplesInWords(const Signal& samples) {
    return fmt::format("{:.6g}", fmt::join(samples, " "));
}

} // namespace atrialab
