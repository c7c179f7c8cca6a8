#pragma once

#include "study/arrays.h"

namespace atrialab {

/// The samples at which a lead's QRS complexes peak; none if nothing stands out. Gaps are allowed.
std::vector<Index> findQrsComplexes(const Signal& lead, double rateHz);

/// The median over channels at each sample: what they all see, which is the far field.
Signal commonSignal(const std::vector<Signal>& channels);

/// Subtracts around each beat the part of the electrogram's average beat that the `references`
/// (surface leads or the common signal) explain. Subtracting the whole average would also remove
/// atrial activations that keep time with the ventricles, as in flutter.
Signal removeFarField(Signal electrogram, const std::vector<Signal>& references,
                      const std::vector<Index>& beats, double rateHz);

} // namespace atrialab
