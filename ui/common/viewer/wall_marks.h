#pragma once

#include "study/regions.h"
#include "ui/common/viewer/markers.h"

#include <set>

namespace atrialab {

struct WallLabel {
    Vec3 position;
    Vec3 normal; ///< It is hidden while this faces away.
    QString text;
};

struct WallStroke {
    Vec3 from;
    Vec3 to;
    Vec3 normal;
    QRgb colour;
};

/// Things that are drawn on the wall and have names.
struct WallMarks {
    std::vector<Dot> dots;
    std::vector<WallStroke> strokes;
    std::vector<WallLabel> labels;
    QString key; ///< What the dots' colours mean.

    /// A line through places on the wall.
    void addPath(const ViewModel& viewModel, const std::vector<Vec3>& path, QRgb colour);
    Markers shapes(const ViewModel& viewModel) const;
};

struct MarkChoice {
    std::set<std::string> kinds; ///< Of "regions", "points", "lesions" and "labels".
    std::string lesionValue;     ///< By default the RF index, or failing that the duration.
};

WallMarks marksOf(const ViewModel& viewModel, const MarkChoice& choice, const Regions& regions);

/// The names of the electrodes that measure at that time, and lines between neighbours on a spline.
WallMarks electrodeNames(const ViewModel& viewModel, double timeS);

} // namespace atrialab
