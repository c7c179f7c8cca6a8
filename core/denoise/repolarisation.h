#pragma once

#include "base/random.h"
#include "study/arrays.h"

namespace atrialab {

/// An action potential's way from a crest of 1 down to rest at 0, at any duration.
class Repolarisation {
public:
    /// From evenly spaced values that start at the upstroke and end at rest.
    explicit Repolarisation(const Signal& values);

    /// `share` is the time since the upstroke over APD90.
    float at(double share) const;

    /// The share from which it is at rest.
    double end() const { return static_cast<double>(values_.size() - 1) / placeOfApd90_; }

private:
    Signal values_;
    double placeOfApd90_ = 1;
};

/// A quarter are those of the simulator's cell models. The others come from two families of
/// curves, which run from triangular to square.
Repolarisation drawRepolarisation(bool atrial, Random& random);

} // namespace atrialab
