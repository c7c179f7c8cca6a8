#pragma once

#include "geometry/projection.h"
#include "mapping/layers/map_sources.h"
#include "study/annotation.h"

namespace atrialab {

/// One chamber of a study with one of its maps, ready to draw. Slow to make, so made on a thread.
class ViewModel {
public:
    explicit ViewModel(MapSources sources);

    const MapSources& sources() const { return sources_; }
    const StudyOutline& study() const { return *sources_.study; }
    const SurfaceMap* map() const { return sources_.map.get(); }
    std::string mapName() const { return sources_.map ? sources_.map->name : ""; }
    const Mesh& wall() const { return *sources_.wall; }
    bool hasWall() const { return !wall().triangles.empty(); }
    const PagedRecording& recording() const { return *sources_.recording; }
    const std::vector<Vec3>& normals() const { return normals_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    const std::string& mapFingerprint() const { return mapFingerprint_; }

    /// Where each of the wall's vertices lies on the map's own mesh.
    const std::vector<SurfacePoint>& onMap() const { return onMap_; }

    /// For the window's thread only, and only if there is a wall.
    const Projector& projector() const { return *projector_; }

    const std::vector<Annotation>& detected(TrackKind kind) const { return detected_.at(kind); }

    /// The map's clock and length, or else the recording's.
    Timeline timeline() const {
        return sources_.map ? map()->timeline : recording().header.timeline;
    }
    Index frameCount() const {
        return sources_.map ? map()->frameCount() : recording().sampleCount;
    }

    /// Of a ball that holds the wall.
    const Vec3& centre() const { return centre_; }
    double radiusMm() const { return radiusMm_; }

    /// Of a view that holds the wall from any side.
    double viewRadiusMm() const { return viewRadiusMm_; }
    /// Markers are drawn for a chamber, and grow or shrink by this on a torso or a small sheet.
    double markerScale() const {
        return radiusMm_ > 150 ? radiusMm_ / 63 : std::min(1.0, radiusMm_ / 25);
    }
    /// Whether the wall mostly faces one way, as a sheet does.
    bool isFlat() const { return facing_.norm() > 0.7; }

    const PatientAxes& axes() const { return wall().axes; }

    /// From the chamber's centre towards what is most worth seeing. That may give away where the
    /// detector found rotors, unless `byRotors` is false.
    Vec3 bestSide(bool byRotors) const;

    /// Whether a mapping system imputed the map, which then has one frame and no measure of doubt.
    bool isVendorsMap() const {
        return map() != nullptr && map()->origin == Origin::Imputed && map()->frameCount() == 1 &&
               map()->lower.size() == 0;
    }

    /// What a reader must know before acting on the map.
    std::string trustInWords() const;

    /// The same in one line.
    std::string conclusion() const;

    /// The names of the map and of its recording.
    std::string subjectInWords() const;

private:
    MapSources sources_;
    std::vector<Vec3> normals_;
    std::vector<std::string> warnings_;
    std::optional<Projector> projector_;
    std::vector<SurfacePoint> onMap_;
    std::map<TrackKind, std::vector<Annotation>> detected_;
    std::string mapFingerprint_;
    Vec3 centre_;
    Vec3 facing_ = Vec3::Zero(); ///< The mean normal.
    double radiusMm_ = 1;
    double viewRadiusMm_ = 1;
};

} // namespace atrialab
