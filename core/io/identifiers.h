#pragma once

#include "study/study.h"

// Readers put whatever could identify a patient under these keys of a provenance and nowhere else,
// so that there is one place that withholds it.

namespace atrialab {

inline constexpr const char* patientKey = "patient";
inline constexpr const char* sourceKey = "source";

inline void withholdIdentifiers(Study& study) {
    for (const char* key : {patientKey, sourceKey}) {
        for (Recording& recording : study.recordings)
            recording.provenance.erase(key);
        for (SurfaceMap& map : study.maps)
            map.provenance.erase(key);
    }
}

} // namespace atrialab
