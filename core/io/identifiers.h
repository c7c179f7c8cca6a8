#pragma once

#include "study/study.h"

// Readers put whatever could identify a patient under these keys of a provenance and nowhere else,
// so that there is one place that withholds it.

namespace atrialab {

inline constexpr const char* patientKey = "patient";
inline constexpr const char* sourceKey = "source";

/// Also masks the patient's name and code in the annotations of an EDF file.
void withholdIdentifiers(Study& study);

} // namespace atrialab
