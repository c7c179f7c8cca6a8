#pragma once

#include "study/recording.h"

namespace atrialab {

/// Excludes from a recording of electrograms what no tissue made: stimuli and shocks, which are
/// abrupt and reach most channels in the same millisecond, and the sustained noise of ablation.
/// Returns a sentence for each kind that it found.
std::vector<std::string> blankArtefacts(Recording& recording);

} // namespace atrialab
