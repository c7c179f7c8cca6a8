#pragma once

#include "simulate/catheter.h"
#include "simulate/pickup.h"
#include "simulate/tissue.h"
#include "study/recording.h"

namespace atrialab {

/// Turns the tissue's potential into what a catheter's channels record, in mV.
class LeadField {
public:
    /// A unipolar electrogram is the volume-conductor integral of the membrane current over the
    /// distance, and a bipolar one the difference of two. `Potential` reads the nearest cell.
    LeadField(const Mesh& mesh, const Stiffness& sources, const std::vector<Site>& sites,
              SignalType type, double standOffMm = Pickup{}.standOffMm);

    /// From [sample, vertex] to [sample, site].
    Frames record(const Frames& potentials) const;

private:
    RowMatrix<float> weights_; ///< [site, vertex]
    float offsetMv_ = 0;
};

/// The wall as a source of current: muscle that conducts as given, in bundles and of uneven
/// thickness. These notch a deflection and vary its size.
Stiffness drawSources(const Mesh& mesh, std::vector<Conduction> conduction, Random& random,
                      const Pickup& pickup = {});

} // namespace atrialab
