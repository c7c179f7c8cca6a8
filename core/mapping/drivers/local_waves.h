#pragma once

#include "mapping/drivers/stays.h"

namespace atrialab {

/// Sums over the waves whose way past an electrode its neighbours show.
struct LocalWaves {
    double count = 0;
    Vec3 headings = Vec3::Zero(); ///< Each of length 1, or zero for a wave that began here.
    double begun = 0;             ///< Those that reached the neighbours on all sides later.

    void add(const LocalWaves& other, double weight = 1);
};

/// Fits a plane to each wave's times at the stay and at the nearest others of its window.
LocalWaves localWavesAt(const Stay& stay, const Vec3& normal, std::span<const Stay> window);

} // namespace atrialab
