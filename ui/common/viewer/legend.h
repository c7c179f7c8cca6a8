#pragma once

#include "ui/common/viewer/colouring.h"
#include "ui/common/viewer/viewpoint.h"

class QPainter;

namespace atrialab {

/// What stands around a picture of the wall, on screen and in every export: where its colours come
/// from, their scale, how much is grey, and which way the patient faces.
struct Legend {
    std::shared_ptr<const Colouring> colouring;
    ScaleSettings settings;
    Viewpoint viewpoint;
    QString title; ///< Empty where the picture's surroundings say what it is.

    void paint(QPainter& painter, const QSizeF& size) const;

    /// The badges and the remark.
    QString inWords() const;
};

} // namespace atrialab
