#pragma once

#include "study/recording.h"

namespace atrialab {

/// When an electrogram deflects, as a mapping system would mark it: at the steepest fall of a
/// unipolar one, and in the middle of a bipolar one's sharp activity. A mark needs a third of the
/// usual strength, and no stronger one within 70 ms. Gaps are allowed.
std::vector<double> deflectionTimesS(const Signal& electrogram, const Timeline& timeline,
                                     SignalType type);

} // namespace atrialab
