#pragma once

#include "io/study/review_json.h"
#include "study/surface_map.h"

namespace atrialab {

/// Verdicts on a driver are stored as a review of their own, under this in place of a map's name.
/// It follows from the recording and from the driver's kind and place, so a verdict survives
/// renaming and never passes to another driver.
std::string reviewNameOf(const Driver& driver, const SurfaceMap& map);

/// Without those that were taken back.
std::vector<Verdict> verdictsUnder(const std::string& reviewName, const Reviews& reviews);

/// "A: accepted. B: rejected."
std::string verdictsInWords(const std::vector<Verdict>& verdicts);

} // namespace atrialab
