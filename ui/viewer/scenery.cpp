#include "ui/viewer/scenery.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/shapes.h"
#include "mapping/activations.h"
#include "mapping/contact.h"
#include "ui/style/theme.h"

namespace atrialab {
namespace {

std::shared_ptr<const Recording> recordingFor(const std::shared_ptr<const Study>& study,
                                              const SurfaceMap* map) {
    const Recording* recording = study->recordings.empty() ? nullptr : study->recordings.data();
    if (map != nullptr && map->provenance.contains("recording"))
        recording = findNamed(study->recordings, map->provenance.at("recording"));
    if (recording != nullptr)
        return {study, recording};
    const SurfaceMap* measured = findNamed(study->maps, "measured");
    auto nodes =
        std::make_shared<Recording>(measured != nullptr ? asRecording(*measured) : Recording());
    for (Channel& channel : nodes->channels) // They are the map itself, and markers would hide it.
        channel.electrode = channel.onWall = {};
    return nodes;
}

Mesh wallFor(const Study& study, const SurfaceMap* map, const Recording& recording) {
    const Mesh* chamber =
        findNamed(study.meshes, map != nullptr ? map->chamber : recording.chamber);
    if (chamber == nullptr && map == nullptr && study.meshes.empty())
        throw Error("the study holds no mesh and no map to show");
    Mesh wall = chamber != nullptr ? *chamber : (map != nullptr ? map->mesh : study.meshes.front());
    // Colours are blended between vertices, which is only right for phase over short distances.
    while (wall.triangleCount() < 12000)
        wall = subdivide(wall);
    return wall;
}

} // namespace

Scenery::Scenery(std::shared_ptr<const Study> study, const std::string& mapName)
    : study_(std::move(study)), map_(findNamed(study_->maps, mapName)),
      recording_(recordingFor(study_, map_)), wall_(wallFor(*study_, map_, *recording_)),
      normals_(vertexNormals(wall_)), warnings_(warningsOf(*study_)) {
    if (map_ == nullptr)
        return;
    onMap_ = Projector(map_->mesh).project(wall_.vertices);
    const Eigen::VectorXf some = map_->values.reshaped<Eigen::RowMajor>()(
        Eigen::seq(0, Eigen::last, map_->values.size() / 100000 * 2 + 1));
    signalRange_ = {quantile(some, 0.002), quantile(some, 0.998)};
}

std::vector<unsigned char> Scenery::wallColours(Layer layer, Index frame) const {
    std::vector<unsigned char> rgb;
    rgb.reserve(3 * wall_.vertices.size());
    const auto paint = [&](const QColor& colour) {
        for (const int part : {colour.red(), colour.green(), colour.blue()})
            rgb.push_back(static_cast<unsigned char>(part));
    };
    if (map_ == nullptr || (layer == Layer::Phase && map_->phase.size() == 0)) {
        for (Index vertex = 0; vertex < wall_.vertexCount(); ++vertex)
            paint(colours::unsupported);
        return rgb;
    }

    const Eigen::ArrayXf support = Eigen::ArrayXf::NullaryExpr(
        map_->values.cols(), [&](Index node) { return map_->supportAt(frame, node); });
    // Phase is blended as a vector, or a seam would show where it wraps; weighted by support, or a
    // guess next door would tint a measured site.
    const Eigen::ArrayXf field = (layer == Layer::Phase ? map_->phase : map_->values).row(frame);
    const Eigen::ArrayXf cosines = field.cos() * (support + 0.01F);
    const Eigen::ArrayXf sines = field.sin() * (support + 0.01F);
    const auto [low, high] = signalRange_;
    for (const SurfacePoint& point : onMap_) {
        const float share = layer == Layer::Phase ? 0.5F + std::atan2(point.interpolate(sines),
                                                                      point.interpolate(cosines)) /
                                                               static_cast<float>(2 * pi)
                                                  : (point.interpolate(field) - low) / (high - low);
        // Colour also pales on the way down to the least support.
        const float trust =
            std::isfinite(share)
                ? std::clamp((point.interpolate(support) - minimumSupport) / 0.15F, 0.0F, 1.0F)
                : 0;
        const QColor colour = trust > 0 ? scaleColour(layer, share) : colours::unsupported;
        const auto mixed = [&](int (QColor::*part)() const) {
            return qRound(trust * static_cast<float>((colour.*part)()) +
                          (1 - trust) * static_cast<float>((colours::unsupported.*part)()));
        };
        paint({mixed(&QColor::red), mixed(&QColor::green), mixed(&QColor::blue)});
    }
    return rgb;
}

Vec3 Scenery::bestSide() const {
    const Vec3 centre = surfaceCentre(wall_);
    Vec3 electrodes = Vec3::Zero();
    double count = 0;
    for (const Channel& channel : recording_->channels) {
        if (const auto position = channel.onWall.at(timeline().timeS(frameCount() / 2))) {
            electrodes += (*position - centre).normalized();
            ++count;
        }
    }
    if (electrodes.norm() > 0.4 * count)
        return electrodes.normalized();
    // A basket is all around: then the back wall, or the front if the rotors are there.
    double behind = 0;
    for (std::size_t track = 0; map_ != nullptr && track < map_->tracks.size(); ++track)
        for (const Singularity& point : map_->tracks[track].points)
            behind +=
                map_->tracks[track].kind == TrackKind::Rotor ? (point.position - centre).y() : 0;
    return Vec3(0, behind >= 0 ? 1 : -1, 0.25).normalized();
}

} // namespace atrialab
