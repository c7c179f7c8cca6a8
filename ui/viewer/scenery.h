#pragma once

#include "geometry/projection.h"
#include "study/study.h"
#include "ui/viewer/colour_scale.h"

namespace atrialab {

/// One chamber of a study with one of its maps, ready to draw. Slow to make, so made on a thread.
class Scenery {
public:
    /// Without a map of that name, it shows the bare chamber.
    Scenery(std::shared_ptr<const Study> study, const std::string& mapName);

    const std::shared_ptr<const Study>& study() const { return study_; }
    const SurfaceMap* map() const { return map_; }
    const Mesh& wall() const { return wall_; }
    const std::vector<Vec3>& normals() const { return normals_; }
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// What the map was made from, or else the study's first; may have no channels.
    const Recording& recording() const { return *recording_; }

    /// The map's clock and length, or else the recording's.
    Timeline timeline() const { return map_ != nullptr ? map_->timeline : recording_->timeline; }
    Index frameCount() const {
        return map_ != nullptr ? map_->frameCount() : recording_->sampleCount();
    }

    /// The ends of the signal's colour scale.
    std::pair<float, float> signalRange() const { return signalRange_; }

    /// Red, green and blue for each of the wall's vertices; grey where the data does not support
    /// the map.
    std::vector<unsigned char> wallColours(Layer layer, Index frame) const;

    /// From the chamber's centre towards what is most worth seeing.
    Vec3 bestSide() const;

private:
    std::shared_ptr<const Study> study_;
    const SurfaceMap* map_;
    std::shared_ptr<const Recording> recording_;
    Mesh wall_;
    std::vector<Vec3> normals_;
    std::vector<std::string> warnings_;
    std::vector<SurfacePoint> onMap_;
    std::pair<float, float> signalRange_;
};

} // namespace atrialab
