#include "ui/common/viewer/viewpoint.h"

namespace atrialab {
namespace {

/// The right edge holds the colour bar, so the chamber lies left of the middle.
constexpr double legendWidth = 64;

template <typename Self>
auto numbersOf(Self& view) {
    return std::array{&view.side.x(),   &view.side.y(), &view.side.z(),    &view.up.x(),
                      &view.up.y(),     &view.up.z(),   &view.zoom,        &view.panMm.x(),
                      &view.panMm.y(),  &view.cutDepth, &view.cutSide.x(), &view.cutSide.y(),
                      &view.cutSide.z()};
}

} // namespace

void Viewpoint::lookFrom(const Vec3& newSide, const PatientAxes& axes) {
    side = newSide.normalized();
    const Vec3 upright = std::abs(side.dot(axes.head)) < 0.95 ? axes.head : axes.back;
    up = (upright - upright.dot(side) * side).normalized();
    panMm.setZero();
}

void Viewpoint::lookFrom(StandardView view, const PatientAxes& axes) {
    constexpr std::array degreesToTheLeft{0, 180, 45, -30};
    if (view == StandardView::Superior)
        return lookFrom(axes.head, axes);
    const double angle = degreesToTheLeft.at(static_cast<std::size_t>(view)) * pi / 180;
    lookFrom(std::sin(angle) * axes.left - std::cos(angle) * axes.back, axes);
}

void Viewpoint::turn(double rightRadians, double downRadians) {
    const Eigen::Quaterniond rotation =
        Eigen::AngleAxisd(-rightRadians, up) * Eigen::AngleAxisd(-downRadians, right());
    side = (rotation * side).normalized();
    up = side.cross((rotation * up).cross(side)).normalized();
}

void Viewpoint::cut(double depth) {
    if (cutDepth == 0)
        cutSide = side;
    cutDepth = depth;
}

std::vector<double> Viewpoint::toNumbers() const {
    std::vector<double> numbers;
    for (const double* number : numbersOf(*this))
        numbers.push_back(*number);
    return numbers;
}

Viewpoint Viewpoint::fromNumbers(const std::vector<double>& numbers) {
    Viewpoint view;
    const auto places = numbersOf(view);
    if (numbers.size() != places.size())
        throw Error("a viewpoint has {} numbers, not {}", places.size(), numbers.size());
    for (std::size_t place = 0; place < places.size(); ++place)
        *places[place] = numbers[place];
    return view;
}

Lens::Lens(const Viewpoint& viewpoint, const ViewModel& viewModel, const QSizeF& size)
    : viewpoint_(viewpoint), wall_(viewModel.wall()), right_(viewpoint.right()),
      middle_(size.width() / 2, size.height() / 2),
      mmPerPixel_(2 * viewModel.viewRadiusMm() / viewpoint.zoom /
                  std::max(1.0, std::min(size.width() - legendWidth, size.height()))),
      focus_(viewModel.centre() + (viewpoint.panMm.x() + legendWidth / 2 * mmPerPixel_) * right_ +
             viewpoint.panMm.y() * viewpoint.up),
      cutOrigin_(viewModel.centre() +
                 (1.1 - 2.1 * viewpoint.cutDepth) * viewModel.radiusMm() * viewpoint.cutSide) {}

QPointF Lens::pixelOf(const Vec3& point) const {
    return middle_ + QPointF((point - focus_).dot(right_), -(point - focus_).dot(viewpoint_.up)) /
                         mmPerPixel_;
}

std::optional<Vec3> Lens::pick(const QPointF& pixel) const {
    std::vector<QPointF> offsets;
    offsets.reserve(wall_.vertices.size());
    for (const Vec3& vertex : wall_.vertices)
        offsets.push_back(pixelOf(vertex) - pixel);
    const auto area = [&](int from, int to) {
        return offsets[from].x() * offsets[to].y() - offsets[from].y() * offsets[to].x();
    };
    std::optional<Vec3> nearest;
    for (const auto& [a, b, c] : wall_.triangles) {
        const Vec3 areas(area(b, c), area(c, a), area(a, b));
        if ((areas.minCoeff() < 0 && areas.maxCoeff() > 0) || areas.sum() == 0)
            continue;
        const Vec3 point = (areas[0] * wall_.vertices[a] + areas[1] * wall_.vertices[b] +
                            areas[2] * wall_.vertices[c]) /
                           areas.sum();
        if ((point - cutOrigin_).dot(viewpoint_.cutSide) <= 0 &&
            (!nearest || (point - *nearest).dot(viewpoint_.side) > 0))
            nearest = point;
    }
    return nearest;
}

} // namespace atrialab
