#pragma once

#include "io/files.h"
#include "study/study.h"

// Resting ECGs in XML. Only the rhythm's samples are read, in mV: no median beats, no
// measurements, and nothing about the patient.

namespace atrialab {

bool looksLikeAnnotatedEcg(std::string_view start);

/// HL7 aECG: a recording for each series. Leads that were recorded in turn have gaps.
Study readAnnotatedEcg(const Path& path);

bool looksLikeMuseEcg(std::string_view start);

/// GE's MUSE XML. It stores eight leads; III, aVR, aVL and aVF follow from I and II.
Study readMuseEcg(const Path& path);

} // namespace atrialab
