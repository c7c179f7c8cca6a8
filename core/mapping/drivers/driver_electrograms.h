#pragma once

#include "mapping/layers/map_sources.h"

namespace atrialab {

/// What was recorded around a driver for a few cycles, so that a reader can check the claim.
struct DriverElectrograms {
    struct Trace {
        std::string name;
        double distanceMm = 0; ///< From the driver's centre.
        Signal samples;
        std::vector<double> activationsS;
    };

    Timeline timeline;
    Origin origin = Origin::Measured;
    std::vector<Trace> traces; ///< In the order of activation. Empty if no electrode was near.
};

/// Of the electrodes nearest to the driver from that time on.
DriverElectrograms electrogramsAround(const Driver& driver, double fromS,
                                      const MapSources& sources);

} // namespace atrialab
