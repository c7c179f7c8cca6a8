#pragma once

#include "ui/common/viewer/view_model.h"

#include <QPointF>
#include <QSizeF>

namespace atrialab {

enum class StandardView { Ap, Pa, Lao, Rao, Superior };
inline EnumNames namesOf(StandardView /*tag*/) {
    return {"AP", "PA", "LAO", "RAO", "SUP"};
}

/// From where a chamber is seen, and how it is cut open. Views that share one show the same.
struct Viewpoint {
    Vec3 side = -Vec3::UnitY(); ///< From the chamber towards the eye.
    Vec3 up = Vec3::UnitZ();
    double zoom = 1;
    Eigen::Vector2d panMm{0, 0};
    double cutDepth = 0; ///< The share of the chamber that is cut away, from `cutSide`.
    Vec3 cutSide = -Vec3::UnitY();

    Vec3 right() const { return up.cross(side); }

    /// Upright and centred; the zoom and the cut stay.
    void lookFrom(const Vec3& newSide, const PatientAxes& axes);
    void lookFrom(StandardView view, const PatientAxes& axes);

    /// As if the chamber were dragged to the right and down.
    void turn(double rightRadians, double downRadians);

    /// A new cut faces the eye, and then stays with the chamber as that turns.
    void cut(double depth);

    std::vector<double> toNumbers() const;
    static Viewpoint fromNumbers(const std::vector<double>& numbers);
};

/// A viewpoint's parallel projection of a view model onto a picture of some size.
class Lens {
public:
    Lens(const Viewpoint& viewpoint, const ViewModel& viewModel, const QSizeF& size);

    double mmPerPixel() const { return mmPerPixel_; }

    /// What the middle of the picture shows, at the depth of the chamber's centre.
    const Vec3& focus() const { return focus_; }

    /// A point of the cutting plane.
    const Vec3& cutOrigin() const { return cutOrigin_; }

    QPointF pixelOf(const Vec3& point) const;

    /// The nearest place on the wall under a pixel, unless that is cut away.
    std::optional<Vec3> pick(const QPointF& pixel) const;

private:
    const Viewpoint& viewpoint_;
    const Mesh& wall_;
    Vec3 right_;
    QPointF middle_;
    double mmPerPixel_;
    Vec3 focus_;
    Vec3 cutOrigin_;
};

} // namespace atrialab
