#pragma once

#include "bspm/scattering/plan.h"
#include "study/arrays.h"

namespace atrialab {

/// Morlet wavelet scattering of orders 0 to 2 (Andén and Mallat 2014), with the filters, padding,
/// order and scale of Kymatio 0.3's `Scattering1D(J=octaves, shape=length, Q=bandsPerOctave)`.
class Scattering {
public:
    /// One coefficient over time. Frequencies are in cycles per sample.
    struct Route {
        int order = 0;
        double band = 0;       ///< The first wavelet's frequency.
        double bandWidth = 0;  ///< The deviation of its bell.
        double modulation = 0; ///< The second wavelet's frequency.
        Index parent = 0;      ///< The route without its last wavelet.
        float gain = 1; ///< Kymatio's convention halves a filter whenever the rate is halved.
    };

    Scattering(Index length, int octaves, int bandsPerOctave);

    const std::vector<Route>& routes() const { return routes_; }

    /// From [sample, signal] to a [route, frame] array for each signal. Frames lie 2^octaves
    /// samples apart. Up to 16 signals take no longer than one.
    std::vector<Frames> operator()(const Frames& inputs) const;

private:
    ScatteringPlan plan_;
    std::vector<Route> routes_;
};

} // namespace atrialab
