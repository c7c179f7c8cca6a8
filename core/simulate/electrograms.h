#pragma once

#include "simulate/catheter.h"
#include "simulate/tissue.h"
#include "study/recording.h"

namespace atrialab {

/// A cell model's potential in millivolts.
inline float toMillivolts(float potential) {
    return 100 * potential - 80;
}

/// Turns the tissue's potential into what a catheter's channels record, in mV.
class LeadField {
public:
    /// A unipolar electrogram is the volume-conductor integral of the membrane current over the
    /// distance, and a bipolar one the difference of two. `Potential` reads the nearest cell.
    LeadField(const Mesh& mesh, const Tissue& tissue, const std::vector<Site>& sites,
              SignalType type);

    /// From [sample, vertex] to [sample, site].
    Frames record(const Frames& potentials) const;

private:
    RowMatrix<float> weights_; ///< [site, vertex]
    float offsetMv_ = 0;
};

/// Adds white noise, and to electrograms also mains and the ventricular far field, each at a level
/// drawn for this patient. Electrograms get a surface lead that shows the same ventricular beats.
void addInterference(Recording& recording, Random& random);

} // namespace atrialab
