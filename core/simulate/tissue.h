#pragma once

#include "simulate/time_step.h"
#include "study/mesh.h"

#include <Eigen/SparseCore>

namespace atrialab {

/// How one triangle conducts, in mm²/ms.
struct Conduction {
    Vec3 fibre = Vec3::UnitX();
    double along = 0;
    double across = 0;
};

/// Times the potential, the current that leaves the tissue at each vertex, negated.
using Stiffness = Eigen::SparseMatrix<float>;

/// `conduction` has an entry for each triangle.
Stiffness assembleStiffness(const Mesh& mesh, const std::vector<Conduction>& conduction);

/// Anisotropic monodomain tissue on a surface: linear finite elements with lumped mass and
/// insulated rims. It starts at rest.
class Tissue {
public:
    /// `refractoriness` stretches the action potential at each vertex.
    Tissue(const Mesh& mesh, const Cell& cell, const std::vector<Conduction>& conduction,
           const Eigen::VectorXf& refractoriness);

    /// The longest step that `advance` takes. It is stable, and can only be shortened.
    double stepMs() const { return stepMs_; }
    void limitStep(double stepMs);

    void advance(double durationMs);
    void setRefractoriness(const Eigen::VectorXf& refractoriness);

    /// Depolarises these vertices at once.
    void excite(const std::vector<int>& vertices);

    /// Puts each vertex this share (0 to 1) of the way through a paced cycle. A phase field with
    /// singularities so becomes rotors (Biktashev and Holden's phase distribution method).
    void setCyclePhases(const Eigen::VectorXd& shares);

    Eigen::Map<const Eigen::VectorXf> potential() const {
        return {states_.potential.data(), stiffness_.rows()};
    }

    const Cell& cell() const { return cell_; }
    const Stiffness& stiffness() const { return stiffness_; }

private:
    Cell cell_;
    Stiffness stiffness_;
    Coupling coupling_;
    CellStates states_;
    double stepMs_ = 0;
};

} // namespace atrialab
