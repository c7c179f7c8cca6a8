#pragma once

#include "simulate/activation_watch.h"
#include "simulate/substrate.h"
#include "study/driver.h"

#include <optional>

namespace atrialab {

/// A patch of wall that recovers faster than the rest, so that the rest cannot follow a rotor or a
/// focus in it. The waves break as they leave: fibrillatory conduction.
class DriverSite {
public:
    /// Away from veins and valves. `contrast` is about the wall's refractoriness over the patch's.
    DriverSite(const Mesh& mesh, DriverKind kind, double contrast, Random& random);

    /// A rotor also gets a small scar to hold on to.
    void shape(Substrate& substrate, const Mesh& mesh) const;

    const Vec3& position() const { return driver_.position; }
    std::vector<int> verticesWithin(double nearMm, double farMm) const;

    /// For each vertex, from 0 in the patch to 1 beyond it.
    const Eigen::VectorXf& outside() const { return outside_; }

    /// The driver, if the watched waves circle the site or spread from it as its kind demands.
    std::optional<Driver> confirmedBy(const ActivationWatch& watch) const;

    /// The median cycle of the wall beyond the patch; NaN if much of it is not activated.
    double outerCycleMs(const ActivationWatch& watch) const;

private:
    Driver driver_;
    Eigen::VectorXd distancesMm_;
    Eigen::VectorXf outside_;
    Eigen::VectorXf refractoriness_;
};

} // namespace atrialab
