#pragma once

#include "base/random.h"
#include "bspm/forward/heart.h"
#include "bspm/forward/torso.h"

namespace atrialab {

/// A torso with its forward model, which takes a moment to solve.
class Vest {
public:
    explicit Vest(int torsoNumber);

    const Torso& torso() const { return torso_; }

    /// [sample, lead] in mV, against the skin's mean.
    Frames leads(const Frames& multipoles) const;

    /// [sample, vertex] in mV.
    Frames skin(const Frames& multipoles) const;

    /// Refuses an atrium that would reach the skin.
    void checkFit(const HeartSources& heart) const;

private:
    Torso torso_;
    Frames transfer_; ///< [vertex, multipole]
};

/// The vests of consecutive torsos.
std::vector<Vest> vestsFrom(int firstTorso, int count);

/// The heart's multipoles with the ventricles', as a turning dipole of 5 to 20 times the atrium's.
Frames withVentricles(const HeartSources& heart, Random& random);

/// White noise of one size in all leads, that far below their mean power.
Frames withWhiteNoise(Frames leads, double signalToNoiseDb, Random& random);

} // namespace atrialab
