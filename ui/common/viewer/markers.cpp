#include "ui/common/viewer/markers.h"

#include "geometry/shapes.h"
#include "mapping/layers/map_sources.h"
#include "ui/common/style/theme.h"

namespace atrialab {
namespace {

constexpr QRgb outlineColour = qRgb(5, 5, 8);

/// Draws flat shapes just above one place on the wall.
class Stencil {
public:
    Stencil(Markers& markers, const ViewModel& viewModel, const Vec3& near)
        : markers_(markers), scale_(viewModel.markerScale()) {
        const SurfacePoint place = viewModel.projector().project(near);
        for (int corner = 0; corner < 3; ++corner)
            normal_ += place.weights[corner] * viewModel.normals()[place.corners[corner]];
        normal_.normalize();
        centre_ = place.position + 1.2 * scale_ * normal_;
    }

    /// Most of the way round; `borderMm` makes it fatter all round.
    void addArrow(int charge, double borderMm, QRgb colour) {
        constexpr double radiusMm = 3.2;
        constexpr double neck = 4.6;
        const double border = borderMm / radiusMm;
        const double headMm = 1.4 + 1.6 * borderMm;
        addArc(radiusMm, 0.45 + borderMm, -charge * border, charge * neck, colour);
        markers_.mesh.triangles.push_back(
            {add(charge * (neck - border), radiusMm - headMm, colour),
             add(charge * (neck - border), radiusMm + headMm, colour),
             add(charge * (neck + 0.85 + 1.8 * border), radiusMm, colour)});
    }

    void addArc(double radiusMm, double halfWidthMm, double from, double to, QRgb colour) {
        constexpr int segments = 24;
        for (int segment = 0; segment <= segments; ++segment) {
            const double angle = std::lerp(from, to, static_cast<double>(segment) / segments);
            const int inner = add(angle, radiusMm - halfWidthMm, colour);
            const int outer = add(angle, radiusMm + halfWidthMm, colour);
            if (segment > 0)
                addQuad(inner - 2, outer - 2, outer, inner);
        }
    }

    void addStrokeTo(const Stencil& other, double halfWidthMm, QRgb colour) {
        const Vec3 across =
            scale_ * halfWidthMm * normal_.cross(other.centre_ - centre_).normalized();
        addQuad(add(centre_ - across, colour), add(centre_ + across, colour),
                add(other.centre_ + across, colour), add(other.centre_ - across, colour));
    }

    /// What is drawn next lies on top.
    void lift() { centre_ += 0.1 * scale_ * normal_; }

private:
    int add(const Vec3& point, QRgb colour) {
        markers_.mesh.vertices.push_back(point);
        markers_.colours.push_back(colour);
        return static_cast<int>(markers_.colours.size() - 1);
    }
    int add(double angle, double radiusMm, QRgb colour) {
        const Vec3 east = normal_.unitOrthogonal();
        return add(centre_ + scale_ * radiusMm *
                                 (std::cos(angle) * east + std::sin(angle) * normal_.cross(east)),
                   colour);
    }
    void addQuad(int a, int b, int c, int d) {
        markers_.mesh.triangles.insert(markers_.mesh.triangles.end(), {{a, b, c}, {a, c, d}});
    }

    Markers& markers_;
    double scale_;
    Vec3 normal_ = Vec3::Zero();
    Vec3 centre_;
};

void addTrail(Markers& markers, const ViewModel& viewModel, const ShownTrack& shown, double timeS) {
    constexpr int steps = 25;
    constexpr double stepS = 0.02;
    std::optional<Stencil> newer;
    for (int step = 0; step <= steps && timeS - (step - 1) * stepS > shown.track->startS();
         ++step) {
        const Stencil older(markers, viewModel, shown.track->positionAt(timeS - step * stepS));
        if (newer)
            newer->addStrokeTo(older, 0.4 - 0.3 * step / steps, shown.colour.rgb());
        newer.emplace(older);
    }
}

} // namespace

std::vector<Dot> electrodeDots(const ViewModel& viewModel, double timeS) {
    const PagedRecording& recording = viewModel.recording();
    std::vector<Dot> dots;
    if (viewModel.study().recordings.empty()) // They are the map's own nodes, and would hide it.
        return dots;
    const Index sample = recording.header.timeline.nearestSample(timeS);
    const double radiusMm = 0.9 * viewModel.markerScale();
    const ChannelNames leftOut = channelsLeftOutOf(viewModel.sources());
    for (std::size_t index = 0; index < recording.header.channels.size(); ++index) {
        const Channel& channel = recording.header.channels[index];
        const auto position = channel.electrode.at(timeS);
        if (!position || !recording.isRecorded(index, sample))
            continue;
        const auto onWall = channel.onWall.at(timeS);
        const bool counts =
            onWall && !channel.isExcluded(sample) && !leftOut.contains(channel.name);
        dots.push_back({counts ? *onWall : *position, radiusMm,
                        counts ? qRgb(255, 255, 255) : colours::fault.rgb()});
    }
    return dots;
}

Markers dotMarkers(const std::vector<Dot>& dots) {
    static const Mesh ball = ellipsoid(Vec3::Ones(), 2);
    Markers markers;
    for (const Dot& dot : dots) {
        const auto first = static_cast<int>(markers.mesh.vertexCount());
        for (const Vec3& vertex : ball.vertices)
            markers.mesh.vertices.emplace_back(dot.centre + dot.radiusMm * vertex);
        for (const auto& [a, b, c] : ball.triangles)
            markers.mesh.triangles.push_back({first + a, first + b, first + c});
        markers.colours.resize(markers.mesh.vertices.size(), dot.colour);
    }
    return markers;
}

Markers trackMarkers(const ViewModel& viewModel, const ShownTracks& tracks, double timeS,
                     bool trails) {
    Markers markers;
    const Timeline timeline = viewModel.timeline();
    const Index frame = timeline.nearestSample(timeS);
    for (const ShownTrack& shown : tracks) {
        const Span life = shown.track->frames(timeline);
        const bool alive = life.first <= frame && frame < life.end;
        if (!alive && !shown.selected)
            continue;
        if (alive && (trails || shown.selected))
            addTrail(markers, viewModel, shown, timeS);
        Stencil stencil(markers, viewModel, shown.track->positionAt(timeS));
        if (shown.track->standing != Standing::Detected) // People's marks lie above the detector's.
            for (int level = 0; level < 2; ++level)
                stencil.lift();
        for (const double borderMm : {0.35, 0.0}) {
            const QRgb colour = borderMm > 0 ? outlineColour : shown.colour.rgb();
            if (alive)
                stencil.addArrow(shown.track->charge, borderMm, colour);
            if (shown.selected)
                stencil.addArc(5.8, 0.22 + 0.7 * borderMm, 0, 2 * pi, colour);
            stencil.lift();
        }
    }
    return markers;
}

} // namespace atrialab
