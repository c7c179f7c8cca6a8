#pragma once

#include "rating/files/pack.h"

namespace atrialab::rating {

/// The questionnaire as one HTML file that loads nothing else. It is made from the pack alone, and
/// so is as blind.
std::string webPageOf(const Pack& pack);

} // namespace atrialab::rating
