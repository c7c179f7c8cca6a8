#include "ui/common/viewer/view_model.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/validation/dropped_points.h"

namespace atrialab {

ViewModel::ViewModel(MapSources sources)
    : sources_(std::move(sources)), normals_(vertexNormals(wall())),
      warnings_(warningsOf(*sources_.study)) {
    if (hasWall())
        projector_.emplace(wall());
    Eigen::AlignedBox3d bounds;
    for (const Vec3& vertex : wall().vertices)
        bounds.extend(vertex);
    centre_ = hasWall() ? bounds.center().eval() : Vec3::Zero();
    Mean distanceMm;
    for (const Vec3& vertex : wall().vertices) {
        radiusMm_ = std::max(radiusMm_, (vertex - centre_).norm());
        distanceMm.add((vertex - centre_).norm());
    }
    viewRadiusMm_ = std::max(radiusMm_, 0.55 * (radiusMm_ + distanceMm.value()));
    for (const Triangle& triangle : wall().triangles)
        facing_ += areaVector(wall(), triangle);
    facing_ /= std::max(surfaceAreaMm2(wall()), 1e-12);
    for (const std::string& name : namesOf(TrackKind{})) {
        const auto kind = enumNamed<TrackKind>(name);
        detected_[kind] = sources_.map ? detectedTracks(*map(), kind) : std::vector<Annotation>();
    }
    if (sources_.map) {
        onMap_ = Projector(map()->mesh).project(wall().vertices);
        mapFingerprint_ = fingerprintOf(*map());
    }
}

Vec3 ViewModel::bestSide(bool byRotors) const {
    if (isFlat())
        return facing_.normalized();
    Vec3 electrodes = Vec3::Zero();
    Vec3 wallFacing = Vec3::Zero();
    double count = 0;
    for (const Channel& channel : recording().header.channels) {
        if (const auto position = channel.onWall.at(timeline().timeS(frameCount() / 2))) {
            electrodes += (*position - centre_).normalized();
            wallFacing += hasWall() ? normals_[nearestVertex(wall(), *position)] : Vec3::Zero();
            ++count;
        }
    }
    // Seen from the centre, electrodes at one end of a long chamber would show it end on.
    if (electrodes.norm() > 0.4 * count)
        return wallFacing.norm() > 0.4 * count ? wallFacing.normalized() : electrodes.normalized();
    // A basket is all around: then a rotor that lasts, or the back or the front, where more rotors
    // are.
    const std::vector<Annotation>& rotors = detected(TrackKind::Rotor);
    const auto lifeOf = [](const Annotation& rotor) { return rotor.endS() - rotor.startS(); };
    if (const auto longest = std::ranges::max_element(rotors, {}, lifeOf);
        byRotors && longest != rotors.end() &&
        3 * lifeOf(*longest) > timeline().secondsIn(frameCount()))
        return (longest->keys[longest->keys.size() / 2].position - centre_).normalized();
    const PatientAxes patient = axes();
    double behind = 0;
    for (const Annotation& rotor : detected(TrackKind::Rotor))
        for (const KeyFrame& key : rotor.keys)
            behind += byRotors ? (key.position - centre_).dot(patient.back) : 0;
    return ((behind >= 0 ? 1 : -1) * patient.back + 0.25 * patient.head).normalized();
}

std::string ViewModel::trustInWords() const {
    if (!hasWall())
        return "Signals cannot be mapped without the chamber's mesh and the electrodes' positions.";
    if (!sources_.map)
        return study().recordings.empty()
                   ? "This study holds only anatomy."
                   : "Only the electrodes' sites were recorded. FibMap estimates the rest.";
    if (map()->origin == Origin::Synthetic)
        return "This map is simulated. It shows no patient.";
    if (map()->origin == Origin::Measured)
        return "This map was measured at its nodes; colours between them are blended.";
    if (isVendorsMap())
        return "The mapping system filled this map in between its points. The export does not say "
               "how far they support it.";
    const std::vector<std::string>& excluded = map()->settings.excludedChannels;
    return "Everything but the electrodes' sites is an estimate. " + map()->selfCheck +
           (excluded.empty() ? "" : fmt::format(" Made without {}.", fmt::join(excluded, ", ")));
}

std::string ViewModel::conclusion() const {
    if (!sources_.map || map()->origin != Origin::Imputed || isVendorsMap())
        return trustInWords();
    const std::string own =
        map()->conclusion.empty()
            ? fmt::format("The data supports {:.0f}% of the wall.", 100 * map()->supportedShare())
            : map()->conclusion;
    const std::string outdated = outdatedByPoints(sources_);
    return outdated.empty() ? own : fmt::format("{} Make it again. {}", outdated, own);
}

std::string ViewModel::subjectInWords() const {
    const std::string recording = sources_.recordingName();
    if (!sources_.map)
        return recording.empty() ? "Anatomy" : fmt::format("Recording '{}'", recording);
    return recording.empty() || map()->recordingId.empty()
               ? mapName()
               : fmt::format("{}, of the recording '{}'", mapName(), recording);
}

} // namespace atrialab
