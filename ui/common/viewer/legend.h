#pragma once

#include "ui/common/viewer/colouring.h"
#include "ui/common/viewer/viewpoint.h"
#include "ui/common/viewer/wall_marks.h"

class QPainter;

namespace atrialab {

/// What stands around a picture of the wall, on screen and in every export: where its colours come
/// from, their scale, how much is grey, and which way the patient faces.
struct Legend {
    std::shared_ptr<const Colouring> colouring;
    ScaleSettings settings;
    Viewpoint viewpoint;
    QString title; ///< Empty where the picture's surroundings say what it is.
    std::vector<WallLabel> labels;
    QString key; ///< Of the marks on the wall.
    bool onWhite = false;

    void paint(QPainter& painter, const QSizeF& size) const;

    /// The badges and the remark.
    QString inWords() const;
};

} // namespace atrialab
