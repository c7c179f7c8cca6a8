#include "ui/common/viewer/wall_marks.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "study/wall_sites.h"
#include "ui/common/plots/plot_frame.h"
#include "ui/common/style/theme.h"

#include <QRegularExpression>

namespace atrialab {
namespace {

WallLabel labelNear(const ViewModel& viewModel, const Vec3& near, const std::string& text) {
    const SurfacePoint place = viewModel.projector().project(near);
    return {place.position, viewModel.normals()[place.corners[0]], QString::fromStdString(text)};
}

/// One that is far from the wall is left out, but a lesion is drawn where it is.
std::vector<WallSite> sitesOnWall(const ViewModel& viewModel, SiteKind kind) {
    std::vector<WallSite> sites = wallSitesOf(viewModel.recording().header, kind);
    std::erase_if(sites, [&](WallSite& site) {
        if (!site.position)
            return true;
        const Vec3 onWall = viewModel.projector().project(*site.position).position;
        const bool far = (onWall - *site.position).norm() > 10;
        if (!far)
            site.position = onWall;
        return far && kind != SiteKind::Ablation;
    });
    return sites;
}

void addRegion(WallMarks& marks, const ViewModel& viewModel, const Region& region) {
    const Mesh& wall = viewModel.wall();
    std::vector<bool> inside(wall.vertices.size());
    Vec3 middle = Vec3::Zero();
    for (const int vertex : region.vertices) {
        inside[vertex] = true;
        middle += wall.vertices[vertex] / static_cast<double>(region.vertices.size());
    }
    for (const Triangle& corners : wall.triangles) {
        std::vector<Vec3> crossings;
        for (int corner = 0; corner < 3; ++corner)
            if (const int next = corners[(corner + 1) % 3]; inside[corners[corner]] != inside[next])
                crossings.emplace_back((wall.vertices[corners[corner]] + wall.vertices[next]) / 2);
        if (!crossings.empty())
            marks.strokes.push_back(
                {crossings[0], crossings[1], viewModel.normals()[corners[0]],
                 region.anatomical ? qRgb(255, 255, 255) : colours::probe.rgb()});
    }
    // A sleeve is seen from all sides, so its name faces away from the chamber.
    const int nearest = std::ranges::min(
        region.vertices, {}, [&](int vertex) { return (wall.vertices[vertex] - middle).norm(); });
    const Vec3 outwards = (middle - viewModel.centre()).normalized();
    marks.labels.push_back({wall.vertices[nearest],
                            viewModel.isFlat() ? viewModel.normals()[nearest] : outwards,
                            QString::fromStdString(region.name)});
}

void addLesions(WallMarks& marks, const ViewModel& viewModel, std::string title) {
    const std::vector<WallSite> tags = sitesOnWall(viewModel, SiteKind::Ablation);
    if (tags.empty())
        return;
    if (title.empty())
        title = tags.front().values.contains("RF index") ? "RF index" : "duration (s)";
    std::vector<double> values(tags.size());
    std::ranges::transform(tags, values.begin(),
                           [&](const WallSite& tag) { return tag.value(title); });
    const Axis axis{quantile(values, 0), quantile(values, 1)};
    for (const WallSite& tag : tags) {
        const auto share =
            static_cast<float>(axis.high > axis.low ? axis.shareOf(tag.value(title)) : 1);
        marks.dots.push_back(
            {*tag.position, 2 * viewModel.markerScale(),
             std::isnan(tag.value(title))
                 ? qRgb(170, 170, 170)
                 : QColor::fromRgbF(1 - 0.45F * share, 0.85F * (1 - share), 0.85F * (1 - share))
                       .rgb()});
    }
    marks.key =
        std::isnan(axis.low)
            ? QObject::tr("The ablation tags have no %1.").arg(QString::fromStdString(title))
            : QObject::tr("Ablation tags: %1 from %2 (pale) to %3 (dark red).")
                  .arg(QString::fromStdString(title), QString::number(axis.low, 'g', 3),
                       QString::number(axis.high, 'g', 3));
}

} // namespace

void WallMarks::addPath(const ViewModel& viewModel, const std::vector<Vec3>& path, QRgb colour) {
    for (std::size_t next = 1; next < path.size(); ++next)
        strokes.push_back(
            {path[next - 1], path[next], labelNear(viewModel, path[next], "").normal, colour});
}

Markers WallMarks::shapes(const ViewModel& viewModel) const {
    Markers markers = dotMarkers(dots);
    const double scale = viewModel.markerScale();
    for (const WallStroke& stroke : strokes) {
        const Vec3 across =
            0.22 * scale * stroke.normal.cross(stroke.to - stroke.from).normalized();
        const auto first = static_cast<int>(markers.colours.size());
        for (const Vec3& corner : std::array<Vec3, 4>{stroke.from - across, stroke.from + across,
                                                      stroke.to + across, stroke.to - across})
            markers.mesh.vertices.emplace_back(corner + 0.35 * scale * stroke.normal);
        markers.colours.resize(markers.mesh.vertices.size(), stroke.colour);
        markers.mesh.triangles.insert(
            markers.mesh.triangles.end(),
            {{first, first + 1, first + 2}, {first, first + 2, first + 3}});
    }
    return markers;
}

WallMarks marksOf(const ViewModel& viewModel, const MarkChoice& choice, const Regions& regions) {
    WallMarks marks;
    if (!viewModel.hasWall())
        return marks;
    if (choice.kinds.contains("regions"))
        for (const Region& region : regions)
            addRegion(marks, viewModel, region);
    if (choice.kinds.contains("lesions"))
        addLesions(marks, viewModel, choice.lesionValue);
    if (choice.kinds.contains("points") &&
        viewModel.recording().header.chamber == viewModel.wall().name)
        for (const WallSite& point : sitesOnWall(viewModel, SiteKind::Point))
            marks.dots.push_back(
                {*point.position, 0.7 * viewModel.markerScale(),
                 point.dropped ? qRgb(20, 20, 20)
                               : (point.corrected ? colours::caution : colours::text).rgb()});
    if (choice.kinds.contains("labels")) {
        for (const WallSite& label : sitesOnWall(viewModel, SiteKind::Label))
            marks.labels.push_back(labelNear(viewModel, *label.position, label.name));
        for (const WallSite& point : sitesOnWall(viewModel, SiteKind::Point))
            if (!point.tags.empty())
                marks.labels.push_back(labelNear(viewModel, *point.position, point.tags));
    }
    return marks;
}

WallMarks electrodeNames(const ViewModel& viewModel, double timeS) {
    // "A3", "20A_3-4" and "D(3-4)" are each a spline's name and then numbers.
    static const QRegularExpression numbers(R"(\d+(-\D{0,3}\d+)?\)?$)");
    const PagedRecording& recording = viewModel.recording();
    const Index sample = recording.header.timeline.nearestSample(timeS);
    WallMarks marks;
    std::map<std::pair<QString, SignalType>, std::vector<Vec3>> splines;
    for (std::size_t index = 0;
         index < recording.header.channels.size() && !viewModel.study().recordings.empty();
         ++index) {
        const Channel& channel = recording.header.channels[index];
        if (const auto place = channel.onWall.at(timeS);
            place && recording.isRecorded(index, sample) && !channel.isExcluded(sample)) {
            marks.labels.push_back(labelNear(viewModel, *place, channel.name));
            splines[{QString(marks.labels.back().text).remove(numbers), channel.type}].push_back(
                *place);
        }
    }
    for (const auto& [spline, places] : splines) {
        std::vector<double> gapsMm(places.size() - 1);
        for (std::size_t gap = 0; gap < gapsMm.size(); ++gap)
            gapsMm[gap] = (places[gap + 1] - places[gap]).norm();
        // A longer step leads to the next spline of a catheter that numbers them all through.
        const double longestMm = std::min(20.0, 1.6 * median(gapsMm));
        for (std::size_t gap = 0; gap < gapsMm.size(); ++gap)
            if (gapsMm[gap] <= longestMm)
                marks.addPath(viewModel,
                              {places[gap],
                               viewModel.projector()
                                   .project(Vec3((places[gap] + places[gap + 1]) / 2))
                                   .position,
                               places[gap + 1]},
                              qRgb(255, 255, 255));
    }
    return marks;
}

} // namespace atrialab
